import { forwards, type Steps } from '@pincer/graph';
import type { Letter } from '@pincer/ltl';
import { PairMap } from '@pincer/statespace';
import type { Satisfying } from '../answer/truth.ts';

/** What an automaton reads in the states of a model. */
export interface Reading {
  /** The distinct letters, and by state the position of its own. */
  readonly letters: readonly Letter[];
  readonly letterOf: Uint32Array;
}

/** An atom that is unknown in a state counts there as both true and false if `isHopeful`, and else as neither. */
export function* readStates(
  states: number,
  atoms: readonly Satisfying[],
  isHopeful: boolean,
): Steps<Reading> {
  const letterOf = new Uint32Array(states);
  let examples = [0];
  for (const { surely, possibly } of atoms) {
    const finer = new PairMap();
    examples = [];
    yield* forwards(states, (from, to) => {
      for (let state = from; state < to; state++) {
        const truth = surely[state] + possibly[state];
        const known = finer.get(letterOf[state], truth);
        letterOf[state] = known >= 0 ? known : finer.add(letterOf[state], truth, examples.push(state) - 1);
      }
    });
  }
  const [forTrue, forFalse] = isHopeful
    ? (['possibly', 'surely'] as const)
    : (['surely', 'possibly'] as const);
  const letters = examples.map((state) => ({
    isTrue: atoms.map((atom) => atom[forTrue][state] === 1),
    isFalse: atoms.map((atom) => atom[forFalse][state] === 0),
  }));
  return { letters, letterOf };
}
