import { FIRST_STATE, type Bounds, type Problem } from '@pincer/solver';
import { slotCount } from '../reduce/stage.ts';
import type { Request } from './solved.ts';

/** For a threshold: by this relative width it is decided, or iteration is about to stall. */
const THRESHOLD_WIDTH = 1e-10;

export function totalWidth({ lower, upper }: Bounds): number {
  let sum = 0;
  for (let slot = FIRST_STATE; slot < lower.length; slot++) sum += upper[slot] - lower[slot];
  return sum;
}

function startWidth(problem: Problem): number {
  const { startUpper, ceiling } = problem;
  return startUpper?.reduce((sum, upper) => sum + upper) ?? ceiling * (slotCount(problem) - FIRST_STATE);
}

/**
 * A guess at the sweeps that the goal still takes, if the bounds go on closing at the pace of the last `sweeps`.
 * Before those their total width was `before`, or that of the problem's start.
 */
export function sweepsToGo(
  problem: Problem,
  { goal, watched }: Request,
  before: number | undefined,
  bounds: Bounds,
  sweeps: number,
): number {
  const { lower, upper } = bounds;
  const { epsilon, absolute } = goal.kind === 'width' ? goal : { epsilon: THRESHOLD_WIDTH, absolute: false };
  let excess = 2;
  for (const slot of watched) {
    const allowed = Math.max(epsilon, Number.EPSILON) * (absolute ? 1 : lower[slot] || upper[slot]);
    if (upper[slot] - lower[slot] > excess * allowed) excess = (upper[slot] - lower[slot]) / allowed;
  }
  const pace = Math.log((before ?? startWidth(problem)) / totalWidth(bounds)) / sweeps;
  return pace > 0 && pace < Infinity ? Math.log(excess) / pace : Infinity;
}
