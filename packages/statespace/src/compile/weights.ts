import type { Command, Expression } from '@pincer/language';
import type { Interval } from '@pincer/numeric';
import { isRate } from '../distribution.ts';
import {
  add,
  and,
  drop,
  either,
  equal,
  increase,
  int,
  leave,
  load,
  multiply,
  not,
  ONE,
  or,
  repeat,
  shiftLeft,
  store,
  unequal,
  when,
  WORD,
  ZERO,
} from '../machine/instructions.ts';
import type { Cell, Code, FixedCell } from '../machine/instructions.ts';
import { invoke, parameter, TARGET, type Procedure } from '../machine/program.ts';
import { toInteger } from '../ranges.ts';
import { variablesOf } from '../walk.ts';
import type { ExpressionCompiler } from './expressions.ts';
import { COMMAND, FOR_GOOD, TIMING, UPDATE, WEIGHING } from './records.ts';

const MOST_KEY_BITS = 30;
const MOST_ROW_BITS = 9;
/** The rows of all commands together. The later commands go without. */
const MOST_ROW_BYTES = 1 << 20;

/** What the generated code leaves to JavaScript. Commands are given by their addresses. */
export interface WeightChecks {
  /** For a command whose weights are not plainly a distribution. */
  normalise(command: number): void;
  /** Throws for the table index of a number that is no rate. */
  refuseRate(command: number, rate: number): void;
}

/** A rate that goes to one destination alone is that destination's. */
function weightsOf({ rate, destinations }: Command): { weights: Expression[]; shared?: Expression } {
  const weights = destinations.map(({ probability }) => probability);
  if (rate === undefined || rate === 'destinations') return { weights };
  const isSure = weights.length === 1 && weights[0].kind === 'literal' && toInteger(weights[0].value) === 1;
  return isSure ? { weights: [rate] } : { weights, shared: rate };
}

/**
 * The probabilities or rates of the destinations of commands. Those that depend on the state take exact arithmetic, and are
 * remembered by the values that they read.
 */
export class Weights {
  private rowBytes = 0;
  private hasRates = false;
  /** Where the routine of a command leaves the rate that its weights share. */
  private readonly sharedRate: FixedCell;

  constructor(
    private readonly compiler: ExpressionCompiler,
    private readonly updateSize: number,
  ) {
    this.sharedRate = compiler.program.cell();
  }

  /** Completes the `COMMAND` at an address, which has its updates. */
  write(command: Command, address: number): void {
    const { program } = this.compiler;
    const { weights, shared } = weightsOf(command);
    const first = program.read(address + COMMAND.first);
    program.write(address + COMMAND.weighing, this.writeWeighing(weights, shared, first));
    if (command.rate) program.write(address + COMMAND.timing, shared ? TIMING.shared : TIMING.rates);
    this.hasRates ||= command.rate !== undefined;
  }

  /** Gives the weights to the updates from `first` on. Returns their `WEIGHING`, or 0 if they are constant. */
  private writeWeighing(
    weights: readonly Expression[],
    shared: Expression | undefined,
    first: number,
  ): number {
    const { compiler, updateSize, sharedRate } = this;
    const { program, layout } = compiler;
    const offsetOf = (destination: number): number => destination * updateSize + UPDATE.weight;
    if (!shared && weights.every((weight) => weight.kind === 'literal')) {
      weights.forEach(({ value }, index) =>
        program.write(first + offsetOf(index), layout.table.intern(value as Interval)),
      );
      return 0;
    }
    const stores = weights.map((weight, index) =>
      store(TARGET.value, offsetOf(index), compiler.index(weight)),
    );
    // Where the rate is 0, its shares need have no value.
    const weigh = shared
      ? sharedRate.set(compiler.index(shared)) + when(sharedRate.value, program.sequence(stores))
      : program.sequence(stores);
    const read = shared ? [shared, ...weights] : weights;
    const rowSize = (weights.length + 1) * WORD;
    const key = this.rowBytes + (rowSize << MOST_ROW_BITS) <= MOST_ROW_BYTES ? this.keyOf(read) : undefined;
    const rows = key ? 1 << Math.min(key.bits, MOST_ROW_BITS) : 0;
    this.rowBytes += rows * rowSize;
    const weighing = program.allocate(WEIGHING.size + rows * rowSize);
    program.write(weighing + WEIGHING.weigh, program.routine(weigh));
    if (key) program.write(weighing + WEIGHING.key, program.routine(key.code, 'int'));
    program.write(weighing + WEIGHING.mask, rows - 1);
    program.write(weighing + WEIGHING.rowSize, rowSize);
    return weighing;
  }

  /** The bits that the weights read, side by side below a 1, unless they are too many. */
  private keyOf(weights: readonly Expression[]): { code: Code; bits: number } | undefined {
    let [code, bits] = [ZERO, 0];
    for (const variable of new Set(weights.flatMap((weight) => [...variablesOf(weight)]))) {
      const field = this.compiler.layout.field(variable);
      code = or(code, shiftLeft(this.compiler.fields.bits(field), parameter(bits)));
      bits += field.bits;
    }
    return bits <= MOST_KEY_BITS ? { code: or(code, parameter(1 << bits)), bits } : undefined;
  }

  /** It takes a command, and makes its weights those of the state at `source`. */
  procedure(source: number, expansion: Cell, checks: WeightChecks): Procedure {
    const { program } = this.compiler;
    return program.procedure('nothing', (command) => {
      const [weighing, routine, key, row, update, any] = program.variables(6);
      const own = (field: keyof typeof WEIGHING): Code => load(weighing.value, WEIGHING[field]);
      const first = load(command.value, COMMAND.first);
      const weight = load(update.value, UPDATE.weight);
      const eachUpdate = (...body: Code[]): Code => forUpdates(command, update, body);
      const noteIdle = this.hasRates
        ? eachUpdate(any.set(or(any.value, weight))) + store(command.value, COMMAND.isIdle, not(any.value))
        : '';
      const holdUpTo = (last: Code): Code => store(command.value, COMMAND.weighed, last);
      const place = multiply(and(key.value, own('mask')), own('rowSize'));
      const recall = [
        key.set(invoke(routine, int(source), ZERO, 'int')),
        row.set(add(add(weighing.value, int(WEIGHING.size)), place)),
        when(
          equal(load(row.value), key.value),
          eachUpdate(increase(row, WORD), store(update.value, UPDATE.weight, load(row.value))),
          noteIdle,
          holdUpTo(expansion.value),
          leave(),
        ),
      ];
      return [
        weighing.set(load(command.value, COMMAND.weighing)),
        when(
          weighing.value,
          routine.set(own('key')),
          when(routine.value, ...recall),
          routine.set(own('weigh')),
          invoke(routine, int(source), first),
        ),
        this.settle(command, checks),
        noteIdle,
        when(
          row.value,
          store(row.value, 0, key.value),
          eachUpdate(increase(row, WORD), store(row.value, 0, weight)),
        ),
        holdUpTo(expansion.value),
        when(not(weighing.value), holdUpTo(int(FOR_GOOD))),
      ];
    });
  }

  /** Checks the weights that a command has just been given, and multiplies them by a rate that they share. */
  private settle(command: Cell, checks: WeightChecks): Code {
    const { program, memo, layout } = this.compiler;
    const { table } = layout;
    const [update, sum] = program.variables(2);
    const weight = load(update.value, UPDATE.weight);
    const eachUpdate = (...body: Code[]): Code => forUpdates(command, update, body);
    /** −1 once a weight may be negative. */
    const plus = memo.of((total, more) =>
      total >= 0 && table.signs[more] >= 0 ? table.sum(total, more) : -1,
    );
    const normalise =
      eachUpdate(sum.set(plus(sum.value, weight))) +
      when(unequal(sum.value, ONE), drop(program.ask((address) => checks.normalise(address), command.value)));
    if (!this.hasRates) return normalise;

    const isSound = memo.of((rate) => Number(isRate(table, rate)));
    const product = memo.of((rate, share) => table.product(rate, share));
    const refuse = (address: number, rate: number): void => checks.refuseRate(address, rate);
    const check = (rate: Code): Code =>
      when(not(isSound(rate)), drop(program.ask(refuse, command.value, rate)));
    const rate = this.sharedRate.value;
    const share = [
      check(rate),
      when(rate, normalise),
      eachUpdate(store(update.value, UPDATE.weight, product(rate, weight))),
    ].join('');
    const timing = load(command.value, COMMAND.timing);
    return either(
      timing,
      either(equal(timing, int(TIMING.shared)), share, eachUpdate(check(weight))),
      normalise,
    );
  }
}

/** Runs the body with `update` at each destination of a command. */
function forUpdates(command: Cell, update: Cell, body: readonly Code[]): Code {
  const next = update.set(load(update.value, UPDATE.sibling));
  return update.set(load(command.value, COMMAND.first)) + repeat([...body, next], update.value);
}
