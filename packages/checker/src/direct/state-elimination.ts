import { COST, GivingUp } from '../budget.ts';
import type { Arithmetic } from './arithmetic.ts';
import { StateQueue } from './state-queue.ts';

/** One choice within a component: x = constant + Σ weights · x[targets], and `exit` is the rest of the probability. */
export interface Row<T> {
  readonly targets: readonly number[];
  readonly weights: readonly T[];
  readonly exit: T;
  readonly constant: T;
}

/** The chain does not leave the component. */
export class NeverLeaves extends GivingUp {
  constructor() {
    super('a strategy never reaches the goal');
  }
}

/**
 * Solves a Markov chain by eliminating its states, always one that causes little fill-in. As in the method of
 * Grassmann, Taksar and Heyman, 1 − p(self-loop) is taken as the sum of the other probabilities: without
 * subtraction, nothing cancels, however stiff the chain.
 */
export function* eliminateStates<T>(rows: readonly Row<T>[], numbers: Arithmetic<T>): Generator<void, T[]> {
  const { budget } = numbers;
  budget.spend(rows.length * 4 * COST.entry);
  const exits = rows.map(({ exit }) => exit);
  const constants = rows.map(({ constant }) => constant);
  const successors = rows.map(() => new Map<number, T>());
  const predecessors = rows.map(() => new Set<number>());
  let entries = 0;
  const add = (from: number, to: number, weight: T): void => {
    if (from === to) return;
    budget.spend(COST.entry);
    const known = successors[from].get(to);
    successors[from].set(to, known === undefined ? weight : numbers.add(known, weight));
    if (known !== undefined) return;
    predecessors[to].add(from);
    entries++;
  };
  for (const [state, { targets, weights }] of rows.entries()) {
    targets.forEach((to, index) => add(state, to, weights[index]));
    yield;
  }

  const score = (state: number): number => successors[state].size * predecessors[state].size;
  const queue = new StateQueue();
  rows.forEach((_, state) => queue.push(score(state), state));
  const isEliminated = new Uint8Array(rows.length);
  const order: number[] = [];
  for (let next = queue.pop(); next; next = queue.pop()) {
    const pivot = next.state;
    if (isEliminated[pivot] || next.score !== score(pivot)) continue;
    isEliminated[pivot] = 1;
    order.push(pivot);

    const row = successors[pivot];
    let total = exits[pivot];
    for (const weight of row.values()) total = numbers.add(total, weight);
    if (numbers.compare(total, numbers.zero) === 0) throw new NeverLeaves();
    const bits = Math.max(numbers.length(total), numbers.length(constants[pivot]));
    exits[pivot] = numbers.divide(exits[pivot], total);
    constants[pivot] = numbers.divide(constants[pivot], total);
    for (const [to, weight] of row) {
      row.set(to, numbers.divide(weight, total));
      predecessors[to].delete(pivot);
    }
    for (const from of predecessors[pivot]) {
      budget.check(entries + 2 * rows.length, bits);
      const share = successors[from].get(pivot) as T;
      successors[from].delete(pivot);
      entries--;
      exits[from] = numbers.add(exits[from], numbers.multiply(share, exits[pivot]));
      constants[from] = numbers.add(constants[from], numbers.multiply(share, constants[pivot]));
      for (const [to, weight] of row) add(from, to, numbers.multiply(share, weight));
      queue.push(score(from), from);
      yield;
    }
    for (const to of row.keys()) queue.push(score(to), to);
  }

  for (const state of order.reverse()) {
    for (const [to, weight] of successors[state]) {
      constants[state] = numbers.add(constants[state], numbers.multiply(weight, constants[to]));
    }
    budget.check(entries + rows.length, numbers.length(constants[state]));
    yield;
  }
  return constants;
}
