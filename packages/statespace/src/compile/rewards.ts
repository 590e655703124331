import { InputError, type RewardItem } from '@pincer/language';
import { describeValue } from '../layout.ts';
import type { ExpressionCompiler } from './expressions.ts';

/** Compiles a function that gives the table index of the sum of the items, and refuses a negative item. */
export function compileReward(
  compiler: ExpressionCompiler,
  name: string,
  items: readonly RewardItem[],
): string {
  const { program, layout } = compiler;
  const total = new Int32Array(1);
  const statements = items.map(({ guard, value, at }) => {
    const earn = (amount: number): void => {
      if (!(layout.table.signs[amount] >= 0)) {
        const shown = describeValue(layout.table.values[amount]);
        const which = name ? `the reward "${name}"` : 'the reward';
        throw InputError.of(
          'reward',
          `negative rewards are not supported, and this item of ${which} is ${shown}`,
          at,
          { isImprecise: Number.isNaN(layout.table.signs[amount]) },
        );
      }
      total[0] = layout.table.sum(total[0], amount);
    };
    return `if(${compiler.integer(guard).text})${program.bind(earn)}(${compiler.index(value)});`;
  });
  const sum = `${program.bind(total)}[0]`;
  return program.define(`${sum}=0;${program.sequence(statements)}return ${sum}`);
}
