import { forwards, type Steps } from '@pincer/graph';
import { toFloat, type Interval } from '@pincer/numeric';
import type { Component } from './component.ts';

/** Numbers rounded down. None is greater than that by more than its relative `spread`. */
export interface RoundedTable {
  readonly value: Float64Array;
  readonly spread: Float64Array;
}

/** A component with its numbers as doubles. */
export interface Rounded extends Component {
  /** By the index of a number. */
  readonly value: Float64Array;
  /** The greatest among the numbers that it uses. */
  readonly spread: number;
  /** By choice, summed to nearest. */
  readonly reward: Float64Array;
}

/** The sum of the rates of a choice. */
export function exitRate({ graph, rate, value }: Rounded, choice: number): number {
  let sum = 0;
  for (let branch = graph.branchStart[choice]; branch < graph.branchStart[choice + 1]; branch++)
    sum += value[rate[branch]];
  return sum;
}

export function* roundTable(numbers: readonly Interval[]): Steps<RoundedTable> {
  const [value, spread] = [new Float64Array(numbers.length), new Float64Array(numbers.length)];
  yield* forwards(numbers.length, (from, to) => {
    for (let index = Math.max(from, 1); index < to; index++) {
      value[index] = toFloat(numbers[index].lower, 'down');
      spread[index] = Math.abs((toFloat(numbers[index].upper, 'up') - value[index]) / value[index]);
    }
  });
  return { value, spread };
}

export function* roundComponent(component: Component, table: RoundedTable): Steps<Rounded> {
  const { graph, rate, earnings } = component;
  const { choiceStart, branchStart } = graph;
  const { value, spread: spreads } = table;
  const reward = new Float64Array(branchStart.length - 1);
  let spread = 0;
  yield* forwards(graph.states, (from, to) => {
    let most = spread;
    for (let choice = choiceStart[from]; choice < choiceStart[to]; choice++) {
      let sum = 0;
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
        sum += value[rate[branch]] * value[earnings[branch]];
        most = Math.max(most, spreads[rate[branch]], spreads[earnings[branch]]);
      }
      reward[choice] = sum;
    }
    spread = most;
  });
  return { ...component, value, spread, reward };
}
