import { REWARD, type Problem } from '@pincer/solver';
import { COST } from '../budget.ts';
import type { Arithmetic } from './arithmetic.ts';
import type { Row } from './state-elimination.ts';

/** The equations of one component, with its states numbered from 0: the rows of each state's choices. */
export type System<T> = readonly (readonly Row<T>[])[];

export interface Outside<T> {
  weight(branch: number): T;
  /** The value at the end of a branch, or undefined if the branch stays in the component. */
  value(branch: number): T | undefined;
}

export function* systemOf<T>(
  problem: Problem,
  from: number,
  to: number,
  numbers: Arithmetic<T>,
  outside: Outside<T>,
): Generator<void, System<T>> {
  const { choiceStart, branchStart, target } = problem;
  const rowOf = (choice: number): Row<T> => {
    const row = { targets: [] as number[], weights: [] as T[], exit: numbers.zero, constant: numbers.zero };
    for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
      const [weight, value] = [outside.weight(branch), outside.value(branch)];
      if (value === undefined) {
        row.targets.push(target[branch] - from);
        row.weights.push(weight);
        continue;
      }
      row.constant = numbers.add(row.constant, numbers.multiply(weight, value));
      if (target[branch] !== REWARD) row.exit = numbers.add(row.exit, weight);
    }
    return row;
  };
  const system: Row<T>[][] = [];
  for (let slot = from; slot < to; slot++) {
    const [first, end] = [choiceStart[slot], choiceStart[slot + 1]];
    system.push(Array.from({ length: end - first }, (_, index) => rowOf(first + index)));
    numbers.budget.spend((branchStart[end] - branchStart[first]) * COST.entry);
    yield;
  }
  return system;
}

export function rowValue<T>(
  { targets, weights, constant }: Row<T>,
  values: readonly T[],
  numbers: Arithmetic<T>,
): T {
  return targets.reduce(
    (sum, to, index) => numbers.add(sum, numbers.multiply(weights[index], values[to])),
    constant,
  );
}

/** The value of a slot whose successors are all known, and the position of the first choice that gives it. */
export function bestChoice<T>(
  { choiceStart, branchStart, optimum }: Problem,
  slot: number,
  numbers: Arithmetic<T>,
  outside: Outside<T>,
): readonly [T, number] {
  const sign = optimum === 'max' ? 1 : -1;
  let [best, position] = [numbers.zero, -1];
  for (let choice = choiceStart[slot]; choice < choiceStart[slot + 1]; choice++) {
    let sum = numbers.zero;
    for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
      sum = numbers.add(sum, numbers.multiply(outside.weight(branch), outside.value(branch) as T));
    }
    if (position < 0 || numbers.compare(sum, best) * sign > 0)
      [best, position] = [sum, choice - choiceStart[slot]];
  }
  return [best, position];
}
