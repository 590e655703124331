import { Interval, Rational } from '@pincer/numeric';
import { intervalAt, type Bounds, type Goal, type SolveOptions, type Variant } from '@pincer/solver';
import { INFINITE } from '../reduce/equations.ts';
import type { Stage } from '../reduce/stage.ts';
import type { Analysis } from '../result.ts';

/** What is asked of a stage. */
export interface Request {
  readonly stage: Stage;
  readonly variant: Variant;
  readonly goal: Goal;
  readonly watched: Uint32Array;
  /** Set for the outermost operator, whose bounds are shown. */
  readonly shown?: { readonly analysis: Analysis; readonly traced: Uint32Array };
  /** Bounds from an earlier run on the stage. With them nothing is iterated, and each slot gets a choice. */
  readonly iterated?: Bounds;
  readonly trail?: SolveOptions['trail'];
}

/** What is known of the slots of a stage. */
export interface Solved {
  readonly bounds: Bounds;
  /** Where a direct method got further than doubles can say. */
  readonly precise?: (slot: number) => Interval | undefined;
  readonly isExact?: boolean;
  /** Where a direct method found an optimal choice, its position among the slot's choices; else −1. */
  readonly choices?: Int32Array;
  /** The rows of the trail that was asked for, as far as iteration got. */
  readonly trail?: Bounds;
  /** Whether the goal was reached for all watched slots. */
  readonly isReached: boolean;
}

const INFINITY = Interval.exactly(Rational.INFINITY);

export function valueAt({ bounds, precise }: Pick<Solved, 'bounds' | 'precise'>, slot: number): Interval {
  if (slot === INFINITE) return INFINITY;
  const value = precise?.(slot);
  if (!value) return intervalAt(bounds, slot);
  return value.isExact ? value : value.intersect(intervalAt(bounds, slot));
}

/** The entries of `bounds` at some indices. */
export function gather({ lower, upper }: Bounds, indices: Uint32Array): Bounds {
  const result = { lower: new Float64Array(indices.length), upper: new Float64Array(indices.length) };
  for (let at = 0; at < indices.length; at++) {
    result.lower[at] = lower[indices[at]];
    result.upper[at] = upper[indices[at]];
  }
  return result;
}

/** What two sets of bounds on the same slots say together. */
export function intersect(first: Bounds, second: Bounds): Bounds {
  return {
    lower: first.lower.map((lower, slot) => Math.max(lower, second.lower[slot])),
    upper: first.upper.map((upper, slot) => Math.min(upper, second.upper[slot])),
  };
}

export function isNarrow(
  value: Interval,
  { epsilon, absolute }: Omit<Extract<Goal, { kind: 'width' }>, 'kind'>,
): boolean {
  const { lower, upper } = value;
  if (lower.compare(upper) >= 0) return true;
  if (!lower.isFinite || !upper.isFinite || (!absolute && value.contains(Rational.ZERO))) return false;
  const scale = absolute ? Rational.ONE : lower.abs().min(upper.abs());
  return upper.subtract(lower).compare(scale.multiply(Rational.fromNumber(epsilon))) <= 0;
}

export function meetsGoal(solved: Solved, { goal, watched }: Request): boolean {
  return watched.every((slot) => {
    const value = valueAt(solved, slot);
    return goal.kind === 'width'
      ? isNarrow(value, goal)
      : value.satisfies(goal.relation, Interval.exactly(goal.value)) !== undefined;
  });
}
