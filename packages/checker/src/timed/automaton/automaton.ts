import type { Mask, Steps } from '@pincer/graph';
import type { Rates } from '@pincer/statespace';
import type { Mdp } from '../../reduce/query.ts';
import type { Run } from '../../run.ts';

/** A Markov automaton while it is being checked. */
export interface Automaton {
  readonly run: Run;
  readonly mdp: Mdp;
  readonly rates: Rates;
  readonly isMarkovian: Mask;
  /** To be called now and then while the engine works. */
  readonly onProgress: () => void;
}

/** Work on the graph or the equations. Undefined if it was interrupted. */
export function prepare<T>({ run }: Automaton, work: Steps<T>): Promise<T | undefined> {
  return run.timed('preprocess', () => run.drive(work));
}
