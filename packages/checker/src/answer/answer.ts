import type { Bounds, Goal } from '@pincer/solver';
import type { StateSpace } from '@pincer/statespace';
import type { Stage } from '../reduce/stage.ts';
import type { Analysis, Curve } from '../result.ts';
import type { Solved } from '../solve/solved.ts';
import type { Numbers, Truths } from './truth.ts';

export type ThresholdGoal = Extract<Goal, { kind: 'threshold' }>;

/** What is wanted of a query. */
export interface Demand {
  readonly states: Uint32Array;
  /** The width to reach in those states, unless there is a threshold to decide. */
  readonly epsilon: number;
  readonly threshold?: ThresholdGoal;
  /** Set for the outermost operator, whose progress is shown. */
  readonly shown?: StateSpace;
  /** If the query is on a product of that space, how many of its first states are the product's roots. */
  readonly roots?: number;
}

/** The answer to one query in the states that were asked for. */
export interface Answer {
  readonly numbers: Numbers;
  /** For a threshold. */
  readonly truths?: Truths;
  /** Whether asking for a narrower width could improve it. */
  readonly hasSlack: boolean;
  /** For the outermost operator, with the final bounds on its slots. */
  readonly shown?: { readonly analysis: Analysis; readonly bounds: Bounds };
  /** For the outermost operator, if it is one stage of equations. */
  readonly equations?: { readonly stage: Stage; readonly solved: Solved };
  readonly curve?: Curve;
}
