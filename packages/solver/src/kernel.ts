import type { Bounds, Series } from './problem.ts';
import type { SolveOptions, Variant } from './solver.ts';

export interface KernelGoal {
  readonly watched: Uint32Array;
  readonly isThreshold: boolean;
  readonly epsilon: number;
  readonly absolute: boolean;
  /** One entry: the threshold rounded down and up. */
  readonly threshold: Bounds;
  /** Whether an interval must lie strictly below the threshold, or strictly above it, to decide. */
  readonly strictBelow: boolean;
  readonly strictAbove: boolean;
}

/**
 * A problem in floats. A kernel keeps bounds in a ring of `layers`, each with a cell for every slot, and solves
 * epoch e in layer e mod `layers`. All states start at [0, `ceiling`].
 */
export interface KernelSetup {
  /** Never `ovi`, which uses the sweep of `auto`. */
  readonly variant: Variant;
  readonly maximise: boolean;
  readonly choiceStart: Uint32Array;
  readonly branchStart: Uint32Array;
  /** The cell that each branch reads, counted from the start of the layer `lag` before the one being solved. */
  readonly source: Uint32Array;
  readonly weight: Uint32Array;
  /** The table that `weight` points into. Its last entry is 1. */
  readonly weights: Bounds;
  readonly componentStart: Uint32Array;
  readonly cyclic: Uint8Array;
  readonly ceiling: number;
  /** 0 for an unbounded problem. */
  readonly epochs: number;
  readonly layers: number;
  /** The greatest cost. */
  readonly reach: number;
  readonly lag: 0 | 1;
  /** Whether sources may lie in other layers, and so beyond the end of the ring. */
  readonly wraps: boolean;
  /** Its sum is formed in a layer after the ring. */
  readonly series?: Series;
  readonly trail?: SolveOptions['trail'];
  readonly goal: KernelGoal;
  /** The most that `auto` may use. */
  readonly threads: number;
}

/**
 * A walk over the components from `first` on, once for each epoch. A cyclic component is swept until it is
 * within its share of the tolerance, a sweep changes nothing, or it has had `sweepsEach` sweeps.
 */
export interface Pass {
  readonly first: number;
  readonly sweepsEach: number;
  readonly tolerance: number;
  /** Whether to test the goal: after every sweep, or with epochs at the end. */
  readonly watch: boolean;
  /**
   * Whether `auto` may guess a component's upper bounds and verify them; not with epochs. No operation shows a guess
   * that is not verified. An open one is taken up again by the next such pass that starts at its component.
   */
  readonly guess: boolean;
}

export interface Position {
  /** The goal is met, the pass is over, the next block would exceed the limit, or the time is up. */
  readonly stop: 'goal' | 'end' | 'limit' | 'time';
  /** State updates since the kernel was made. */
  readonly updates: number;
  readonly component: number;
  readonly epoch: number;
}

/** What an engine implements. The driver does the rest, and never overlaps two calls. */
export interface Kernel {
  begin(pass: Pass): void;
  /** Goes on with the pass for about this long, and up to `limit` updates in all. */
  advance(limit: number, milliseconds: number): Position | Promise<Position>;
  /** Sets the states of the layers `from` up to `to`, rounding outwards. */
  write(from: number, to: number, bounds: Bounds): void;
  /** Fills `into` with the given slots of a layer, or with all of them. */
  read(layer: number, into: Bounds, slots?: Uint32Array): void;
  /** Fills `into` with the first entries of the trail. */
  readTrail(into: Bounds): void;
  dispose(): void;
}
