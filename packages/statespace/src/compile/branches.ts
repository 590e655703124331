import {
  add,
  and,
  asLongAs,
  below,
  copy,
  either,
  equal,
  increase,
  int,
  leave,
  load,
  multiply,
  ONE,
  or,
  repeat,
  select,
  store,
  unequal,
  when,
  WORD,
  xor,
  ZERO,
} from '../machine/instructions.ts';
import type { Cell, Code, FixedCell } from '../machine/instructions.ts';
import { X, type Procedure } from '../machine/program.ts';
import { Pattern } from './fields.ts';
import type { Network } from './network.ts';
import type { Outbox } from './outbox.ts';
import { COMMAND, MASKS, PART, UPDATE } from './records.ts';

/** The code that gives the branches of a step, once each participant has a command and each command its weights. */
export class Branches {
  /** The `PART` of the last participant of the step at hand. */
  readonly lastPart: FixedCell;
  /** Whether that step is neither a tick nor the loop of a deadlock. */
  readonly isOfCommands: FixedCell;
  /** The address of words that the assignments of a level read. */
  readonly before: number;
  /** Takes the address of a target. Copies it to `before`, and lets each of its variables be assigned once more. */
  readonly startLevel: Procedure;
  /** Takes an `UPDATE`, and the address of a target to which it is applied. It reads `before`. */
  readonly apply: Procedure;
  /** Takes the address of a target and its probability. */
  readonly addBranch: Procedure;

  constructor(
    private readonly network: Network,
    private readonly outbox: Outbox,
  ) {
    const { program, layout } = network;
    this.lastPart = program.cell();
    this.isOfCommands = program.cell();
    this.before = program.allocate(layout.stepWords * WORD);
    const claims = new Pattern();
    for (const claim of layout.claims.values()) claims.fix(claim, 0);
    this.startLevel = program.procedure('nothing', (target) => [
      copy(int(this.before), target.value, layout.stepWords),
      ...[...claims].map(([word, { mask }]) =>
        store(target.value, word * WORD, and(load(target.value, word * WORD), int(~mask))),
      ),
    ]);
    this.apply = program.procedure('nothing', (update, target) => [
      this.assignments(update, int(this.before), target.value, 0),
    ]);
    this.addBranch = program.procedure('nothing', (target, probability) => [
      this.earningBranch(target.value, probability.value),
    ]);
  }

  /** Tries each destination of each participant, on top of what the earlier ones have assigned. */
  branchOut(lastPart: Cell): Code {
    const { program, compiler, layout, levels, firstPart, partSize, source } = this.network;
    const higherLevels = levels.length > 1 ? this.compileHigherLevels() : undefined;
    const product = compiler.memo.of((first, second) => layout.table.product(first, second));
    // The index 1 is the number 1.
    const times = (a: Code, b: Code): Code =>
      either(or(equal(a, ONE), equal(b, ONE)), multiply(a, b), product(a, b), 'int');
    const [part, update, probability, weight, stack] = program.variables(5);
    const target = add(part.value, int(PART.size));
    const own = (field: keyof typeof PART): Code => load(part.value, PART[field]);
    const firstUpdate = update.set(load(own('command'), COMMAND.first));
    const push = [
      store(part.value, PART.nextUpdate, X.value),
      store(part.value, PART.probability, probability.value),
      store(part.value, PART.withUpdates, stack.value),
      stack.set(part.value),
    ];
    const pop = [
      part.set(stack.value),
      when(
        part.value,
        update.set(own('nextUpdate')),
        probability.set(own('probability')),
        stack.set(own('withUpdates')),
      ),
    ].join('');
    const take = [
      this.assignments(update, int(source), target, partSize),
      higherLevels ? store(part.value, PART.taken, update.value) : '',
      probability.set(times(probability.value, weight.value)),
      either(
        equal(part.value, lastPart.value),
        (higherLevels?.call(target) ?? '') + this.earningBranch(target, probability.value) + pop,
        increase(part, partSize) + firstUpdate,
      ),
    ].join('');
    const start = part.set(int(firstPart)) + firstUpdate + probability.set(ONE) + stack.set(ZERO);
    const tryOne = [
      X.set(load(update.value, UPDATE.sibling)),
      when(X.value, ...push),
      weight.set(load(update.value, UPDATE.weight)),
      either(weight.value, take, pop),
    ];
    return start + repeat(tryOne, part.value);
  }

  /** Applies an update to words that lie `distance` bytes before the target. */
  private assignments(update: Cell, source: Code, target: Code, distance: number): Code {
    const { program, assigning, maskedWords, layout } = this.network;
    const from = add(target, int(-distance));
    const masked = Array.from({ length: maskedWords }, (_, word) => {
      const mask = (name: 'raised' | 'lowered') =>
        load(update.value, UPDATE.size + word * MASKS.size + MASKS[name]);
      return store(target, word * WORD, xor(or(load(from, word * WORD), mask('raised')), mask('lowered')));
    });
    const rest = maskedWords * WORD;
    return [
      ...masked,
      distance > 0 ? copy(target, from, layout.stepWords - maskedWords, rest, rest) : '',
      X.set(load(update.value, UPDATE.assign)),
      when(X.value, program.runAny(assigning, X.value, source, target)),
    ].join('');
  }

  private earningBranch(target: Code, probability: Code): Code {
    const { earnings } = this.network;
    return (
      earnings.endBranch(target, this.isOfCommands.value) +
      this.outbox.addBranch(probability, target, 0, earnings.amounts)
    );
  }

  /** Applies the further updates of all participants to a target, rank by rank. */
  private compileHigherLevels(): Procedure {
    const { program, firstPart, partSize } = this.network;
    const NONE = int(-1);
    return program.procedure('nothing', (target) => {
      const [part, update, done, rank] = program.variables(4);
      const rankOfUpdate = load(update.value, UPDATE.rank);
      /** Runs the code for the first update of each participant that has a higher rank than `done`. */
      const eachNext = (code: Code): Code =>
        part.set(int(firstPart)) +
        repeat(
          [
            update.set(load(part.value, PART.taken)),
            asLongAs(
              and(unequal(update.value, ZERO), below(rankOfUpdate, add(done.value, ONE))),
              update.set(load(update.value, UPDATE.next)),
            ),
            when(update.value, code),
            increase(part, partSize),
          ],
          below(part.value, add(this.lastPart.value, ONE)),
        );
      return [
        asLongAs(
          ONE,
          rank.set(NONE),
          eachNext(rank.set(select(below(rankOfUpdate, rank.value), rankOfUpdate, rank.value))),
          when(equal(rank.value, NONE), leave()),
          this.startLevel.call(target.value),
          eachNext(when(equal(rankOfUpdate, rank.value), this.apply.call(update.value, target.value))),
          done.set(rank.value),
        ),
      ];
    });
  }
}
