import type { Matrix } from './matrix-builder.ts';
import type { NumberTable } from './number-table.ts';
import { DEADLOCK, RACE, UNEXPLORED } from './origins.ts';
import type { Rates } from './space.ts';

const STATES_BETWEEN_YIELDS = 1 << 10;

/** In continuous time, whether the branches of a choice with this origin hold rates. */
export function isMarkovian(origin: number): boolean {
  return origin === RACE || origin === DEADLOCK || origin === UNEXPLORED;
}

/** The probability that a rate wins its race. One that is as large as the exit rate is alone, if only an enclosure. */
export function shareOf(table: NumberTable, rate: number, exit: number): number {
  return rate === exit ? 1 : table.quotient(rate, exit);
}

/** The timing and the embedded probabilities of a matrix in which Markovian states have rates for probabilities. */
export function* embed(
  { choiceStart, branchStart, origin, probability: weight }: Matrix,
  table: NumberTable,
): Generator<void, { rates: Rates; probability: Uint32Array }> {
  const exit = new Uint32Array(choiceStart.length - 1);
  const probability = weight.slice();
  for (let state = 0; state < exit.length; state++) {
    if (state % STATES_BETWEEN_YIELDS === 0) yield;
    const choice = choiceStart[state];
    if (!isMarkovian(origin[choice])) continue;
    const [first, end] = [branchStart[choice], branchStart[choice + 1]];
    let sum = 0;
    for (let branch = first; branch < end; branch++) sum = table.sum(sum, weight[branch]);
    exit[state] = sum;
    for (let branch = first; branch < end; branch++)
      probability[branch] = shareOf(table, weight[branch], sum);
  }
  return { rates: { exit, branch: weight }, probability };
}
