import type { Precision, Rational, Relation } from '@pincer/numeric';
import type { Bounds, Problem } from './problem.ts';

export type Engine = 'native' | 'wasm';
export type IterationMethod = 'auto' | 'iii' | 'sii' | 'sr-iii' | 'sr-sii' | 'svi' | 'ovi';
export type Isa = 'default' | 'x87' | 'sse' | 'avx512';

export interface Variant {
  readonly method: IterationMethod;
  readonly isa: Isa;
  readonly precision: Precision;
}

export interface VariantStatus extends Variant {
  readonly engine: Engine;
  readonly sound: boolean;
  readonly available: boolean;
  /** Why it is not available. */
  readonly reason?: string;
}

/** What every watched slot must reach. */
export type Goal =
  /** upper − lower ≤ epsilon, times lower unless `absolute`. */
  | { readonly kind: 'width'; readonly epsilon: number; readonly absolute: boolean }
  /** The whole interval satisfies `x relation value`, or none of it does. */
  | { readonly kind: 'threshold'; readonly relation: Relation; readonly value: Rational };

export interface SolveOptions {
  readonly variant: Variant;
  readonly goal: Goal;
  /** The slots whose values are asked for. */
  readonly watched: Uint32Array;
  /** The slots whose bounds progress reports carry. */
  readonly traced: Uint32Array;
  /** Stops with the status `paused` after this many sweeps. */
  readonly maxSweeps?: number;
  /** Bounds for all slots that an earlier run proved, to go on from. Not with `epochs`. */
  readonly resume?: Bounds;
  /** With `epochs`, how many of the last epochs to return in `Solution.history`. */
  readonly history?: number;
  /** With `epochs`, asks for `Solution.trail`: the bounds of these slots in the last of every so many epochs. */
  readonly trail?: { readonly slots: Uint32Array; readonly every: number };
  /** How many threads the engine may use, 1 if absent. It has no effect on the solution. */
  readonly threads?: number;
}

/** The bounds of the traced slots after a sweep; sweep 0 is the start. */
export interface Sample {
  readonly sweep: number;
  readonly bounds: Bounds;
  /** How many components `auto` has finished, if that has risen since it was last said. Not with `epochs`. */
  readonly finished?: number;
  /** Set on the last sample of an unbounded run that has stalled. */
  readonly isStalled?: true;
}

export interface Progress {
  /**
   * The samples since the last report: every sweep at first, then ever fewer, and always the latest.
   * Samples of a bounded problem bound its last epoch.
   */
  readonly samples: readonly Sample[];
  /** With `epochs`, how many are done. */
  readonly epoch?: number;
}

export interface Solution {
  readonly status: 'converged' | 'decided' | 'stalled' | 'paused' | 'cancelled';
  /** For all slots. Those of a sound variant hold the solution whatever the status. */
  readonly bounds: Bounds;
  /** State updates over the number of states, rounded up. */
  readonly sweeps: number;
  /** The last epochs, latest first, as `Epochs.before` wants them. Absent if the run was cut short. */
  readonly history?: readonly Bounds[];
  /**
   * Row after row, with an entry for each of the trail's slots. Row r is of epoch (r + 1) · `every` − 1. A run that was
   * cut short has the rows that it got to. They are doubles in any precision.
   */
  readonly trail?: Bounds;
  /** The last sum of `Epochs.series`, for all slots; the constants keep their values. Absent if the run was cut short. */
  readonly sum?: Bounds;
}

/** An engine cannot do what was asked, for a reason fit to show to a user. */
export class SolverError extends Error {
  constructor(
    readonly code: 'unavailable' | 'invalid' | 'limit' | 'disconnected',
    message: string,
  ) {
    super(message);
  }
}

/** The one seam between the checker and the engines. */
export interface Solver {
  readonly engine: Engine;
  readonly variants: readonly VariantStatus[];
  /** Set for a companion that knows neither trails nor series. It rejects a job with one as `unavailable`. */
  readonly lacksSeries?: boolean;
  /**
   * Leaves `problem` as it is, and so must the caller until the promise settles: an engine may read it in place. An
   * abort resolves within 200 ms, with the status `cancelled`.
   */
  solve(
    problem: Problem,
    options: SolveOptions,
    onProgress?: (progress: Progress) => void,
    signal?: AbortSignal,
  ): Promise<Solution>;
}
