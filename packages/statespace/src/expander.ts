import type { Diagnostic, Expression, InputError, Reward } from '@pincer/language';
import { Batch } from './batch.ts';
import type { Layout } from './layout.ts';
import type { Origins } from './origins.ts';
import type { Reduction } from './reduction/representatives.ts';
import type { Origin } from './space.ts';

export interface SuccessorOptions {
  readonly rewards?: readonly Reward[];
  /** In a large model, states that satisfy this may only get a self-loop. */
  readonly final?: Expression;
  readonly strict?: boolean;
}

/** Gives the choices and branches of packed states, and gathers them until `clear` is called. */
export abstract class Expander extends Batch {
  abstract readonly layout: Layout;
  abstract readonly origins: Origins;
  abstract readonly warnings: Diagnostic[];
  /** By reward, its first fault. A faulty reward earns 0 from there on, and does not disturb the others. */
  abstract readonly rewardErrors: (InputError | undefined)[];

  reduction?: Reduction;
  stopsAtFinal = false;
  /** Whether a final state has led on to another state. */
  hasPassedFinal = false;

  /** Each must be used before the next is asked for. While none is found, it yields `undefined` now and then. */
  abstract initialStates(): Generator<Int32Array | undefined>;

  /** Expands up to `count` states that lie in a row from `offset`, until there are enough branches. Returns how many. */
  abstract expandMany(
    source: ArrayLike<number>,
    offset: number,
    count: number,
    enoughBranches: number,
  ): number;

  /** The commands that race in a Markovian state. This may empty the batch. */
  abstract racersOf(source: ArrayLike<number>, offset: number): Origin;

  /** Appends the choices of the state whose words start at `offset`. */
  expand(source: ArrayLike<number>, offset: number): void {
    this.expandMany(source, offset, 1, 0);
  }
}
