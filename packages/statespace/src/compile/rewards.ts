import { InputError, type Reward, type RewardItem } from '@pincer/language';
import type { Interval } from '@pincer/numeric';
import { describeValue } from '../layout.ts';
import { below, drop, either, ONE, when, ZERO, type Code, type FixedCell } from '../machine/instructions.ts';
import type { Lookup } from '../machine/memo.ts';
import { parameter, X } from '../machine/program.ts';
import type { NumberTable } from '../number-table.ts';
import type { ExpressionCompiler } from './expressions.ts';

/** A sum of items, which may be negative on the way. */
export interface Tally {
  /** An index of the number table. */
  readonly sum: FixedCell;
  /** The number of the latest item that was negative, to be blamed if the sum is too, or 0. */
  readonly deducted: FixedCell;
}

/** Refuses a sum that the given item has made negative. */
function checkSum(table: NumberTable, name: string, sum: number, { at }: RewardItem): void {
  const sign = table.signs[sum];
  if (sign >= 0) return;
  const which = name ? `the reward "${name}"` : 'the reward';
  const amount = sign < 0 ? `comes to ${describeValue(table.values[sum])}` : 'cannot be told from zero';
  const message = `negative rewards are not supported, and with this item ${which} ${amount}`;
  throw InputError.of('reward', message, at, { isImprecise: Number.isNaN(sign) });
}

/** Compiles the adding up of reward items. */
export class TallyCompiler {
  private readonly deductible: RewardItem[] = [];
  private readonly sum: Lookup;
  private readonly mayBeNegative: Lookup;

  constructor(private readonly compiler: ExpressionCompiler) {
    const { table } = compiler.layout;
    this.sum = compiler.memo.of((first, second) => table.sum(first, second));
    this.mayBeNegative = compiler.memo.of((amount) => Number(!(table.signs[amount] >= 0)));
  }

  tally(): Tally {
    const { program } = this.compiler;
    return { sum: program.cell(), deducted: program.cell() };
  }

  /** Lets a tally start from another, or from nothing. */
  start(tally: Tally, from?: Tally): Code {
    if (tally === from) return '';
    return tally.sum.set(from?.sum.value ?? ZERO) + tally.deducted.set(from?.deducted.value ?? ZERO);
  }

  /** Code for a routine. */
  add({ sum, deducted }: Tally, items: readonly RewardItem[]): Code {
    const { compiler } = this;
    const amount = X.value;
    const statements = items.map((item) => {
      const { guard, value } = item;
      // The indices 0 and 1 are the numbers 0 and 1.
      const isNegative = () => either(below(ONE, amount), this.mayBeNegative(amount), ZERO, 'int');
      const isSafe = value.kind === 'literal' && (value.value as Interval).lower.sign > 0;
      return when(
        compiler.condition(guard),
        X.set(compiler.index(value)),
        isSafe ? '' : when(isNegative(), deducted.set(parameter(this.deductible.push(item)))),
        sum.set(either(sum.value, this.sum(sum.value, amount), amount, 'int')),
      );
    });
    return compiler.program.sequence(statements);
  }

  /** Code that refuses a negative tally, for when something has been deducted. */
  check({ sum, deducted }: Tally, { name }: Reward): Code {
    const { program, layout } = this.compiler;
    const check = (total: number, item: number) =>
      checkSum(layout.table, name, total, this.deductible[item - 1]);
    return drop(program.ask(check, sum.value, deducted.value));
  }
}

/** Code for the table index of the sum of all items of a reward. It refuses a negative sum. */
export function compileReward(compiler: ExpressionCompiler, reward: Reward): Code {
  const tallies = new TallyCompiler(compiler);
  const tally = tallies.tally();
  const sum = tallies.start(tally) + tallies.add(tally, reward.items);
  return sum + when(tally.deducted.value, tallies.check(tally, reward)) + tally.sum.value;
}
