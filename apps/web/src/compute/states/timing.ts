import type { Interval } from '@pincer/numeric';
import type { StateSpace } from '@pincer/statespace';

/** In a Markov automaton, whether a state takes no time. */
export function isImmediate(space: StateSpace, state: number): boolean {
  return space.rates?.exit[state] === 0 && space.kindOf(space.choiceStart[state]) !== 'unexplored';
}

/** The sum of the rates that race in a state. A self-loop that the explorer has added is no rate of the model. */
export function exitRateOf(space: StateSpace, state: number): Interval | undefined {
  const index = space.rates?.exit[state];
  return index && space.kindOf(space.choiceStart[state]) === 'commands' ? space.numbers[index] : undefined;
}

/** What the model gives each branch, as indices into the numbers: its rate in a race, and else its probability. */
export function weightsOf(space: StateSpace): Uint32Array {
  return space.rates?.branch ?? space.probability;
}
