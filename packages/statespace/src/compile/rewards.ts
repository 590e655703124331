import { InputError, type RewardItem } from '@pincer/language';
import { describeValue } from '../layout.ts';
import type { NumberTable } from '../number-table.ts';
import type { ExpressionCompiler } from './expressions.ts';

/** Where generated code leaves the latest item that it found negative, to be blamed if the sum is too. */
export interface Deduction {
  item?: RewardItem;
}

/** Compiles a function that gives the table index of the sum of the items, which may be negative. */
export function compileSum(
  compiler: ExpressionCompiler,
  items: readonly RewardItem[],
  deduction: Deduction,
): string {
  const { program } = compiler;
  const { table } = compiler.layout;
  const total = new Int32Array(1);
  const earn = program.bind((index: number, amount: number): void => {
    if (!(table.signs[amount] >= 0)) deduction.item = items[index];
    total[0] = table.sum(total[0], amount);
  });
  const statements = items.map(
    ({ guard, value }, index) =>
      `if(${compiler.integer(guard).text})${earn}(${index},${compiler.index(value)});`,
  );
  const sum = `${program.bind(total)}[0]`;
  return program.define(`${sum}=0;${program.sequence(statements)}return ${sum}`);
}

/** Refuses a sum that the given item has made negative. */
export function checkSum(table: NumberTable, name: string, sum: number, { at }: RewardItem): void {
  const sign = table.signs[sum];
  if (sign >= 0) return;
  const which = name ? `the reward "${name}"` : 'the reward';
  const amount = sign < 0 ? `comes to ${describeValue(table.values[sum])}` : 'cannot be told from zero';
  const message = `negative rewards are not supported, and with this item ${which} ${amount}`;
  throw InputError.of('reward', message, at, { isImprecise: Number.isNaN(sign) });
}

/** Compiles a function that gives the table index of the sum of the items, and refuses a negative sum. */
export function compileReward(
  compiler: ExpressionCompiler,
  name: string,
  items: readonly RewardItem[],
): string {
  const deduction: Deduction = {};
  const checked = (sum: number): number => {
    if (deduction.item) checkSum(compiler.layout.table, name, sum, deduction.item);
    return sum;
  };
  const { program } = compiler;
  return program.define(`return ${program.bind(checked)}(${compileSum(compiler, items, deduction)}(0))`);
}
