import type { Expression } from '@pincer/language';
import type { Interval } from '@pincer/numeric';
import {
  add,
  and,
  drop,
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
import type { Cell, Code } from '../machine/instructions.ts';
import { invoke, parameter, TARGET, type Procedure } from '../machine/program.ts';
import { variablesOf } from '../walk.ts';
import type { ExpressionCompiler } from './expressions.ts';
import { COMMAND, FOR_GOOD, UPDATE, WEIGHING } from './records.ts';

const MOST_KEY_BITS = 30;
const MOST_ROW_BITS = 9;
/** The rows of all commands together. The later commands go without. */
const MOST_ROW_BYTES = 1 << 20;

/**
 * The probabilities of the destinations of commands. Those that depend on the state take exact arithmetic, and are
 * remembered by the values that they read.
 */
export class Weights {
  private rowBytes = 0;

  constructor(
    private readonly compiler: ExpressionCompiler,
    private readonly updateSize: number,
  ) {}

  /** Gives the weights to the updates from `first` on. Returns their `WEIGHING`, or 0 if they are constant. */
  write(weights: readonly Expression[], first: number): number {
    const { compiler, updateSize } = this;
    const { program, layout } = compiler;
    const offsetOf = (destination: number): number => destination * updateSize + UPDATE.weight;
    if (weights.every((weight) => weight.kind === 'literal')) {
      weights.forEach(({ value }, index) =>
        program.write(first + offsetOf(index), layout.table.intern(value as Interval)),
      );
      return 0;
    }
    const stores = weights.map((weight, index) =>
      store(TARGET.value, offsetOf(index), compiler.index(weight)),
    );
    const rowSize = (weights.length + 1) * WORD;
    const key =
      this.rowBytes + (rowSize << MOST_ROW_BITS) <= MOST_ROW_BYTES ? this.keyOf(weights) : undefined;
    const rows = key ? 1 << Math.min(key.bits, MOST_ROW_BITS) : 0;
    this.rowBytes += rows * rowSize;
    const weighing = program.allocate(WEIGHING.size + rows * rowSize);
    program.write(weighing + WEIGHING.weigh, program.routine(program.sequence(stores)));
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

  /**
   * It takes a command, and makes its weights those of the state at `source`. `normalise` hears of a command whose
   * weights are not plainly a distribution.
   */
  procedure(source: number, expansion: Cell, normalise: (command: number) => void): Procedure {
    const { program, memo, layout } = this.compiler;
    const { table } = layout;
    /** −1 once a weight may be negative. */
    const plus = memo.of((sum, weight) =>
      sum >= 0 && table.signs[weight] >= 0 ? table.sum(sum, weight) : -1,
    );
    return program.procedure('nothing', (command) => {
      const [weighing, routine, key, row, update, sum] = program.variables(6);
      const own = (field: keyof typeof WEIGHING): Code => load(weighing.value, WEIGHING[field]);
      const first = load(command.value, COMMAND.first);
      const weight = load(update.value, UPDATE.weight);
      const eachUpdate = (...body: Code[]): Code =>
        update.set(first) + repeat([...body, update.set(load(update.value, UPDATE.sibling))], update.value);
      const holdUpTo = (last: Code): Code => store(command.value, COMMAND.weighed, last);
      const place = multiply(and(key.value, own('mask')), own('rowSize'));
      const recall = [
        key.set(invoke(routine, int(source), ZERO, 'int')),
        row.set(add(add(weighing.value, int(WEIGHING.size)), place)),
        when(
          equal(load(row.value), key.value),
          eachUpdate(increase(row, WORD), store(update.value, UPDATE.weight, load(row.value))),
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
        eachUpdate(sum.set(plus(sum.value, weight))),
        when(unequal(sum.value, ONE), drop(program.ask(normalise, command.value))),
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
}
