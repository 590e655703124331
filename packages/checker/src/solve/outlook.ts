import { FIRST_STATE, type Bounds, type Problem } from '@pincer/solver';
import { branchesBetween, slotCount } from '../reduce/stage.ts';
import type { Request } from './solved.ts';

/** For a threshold: by this relative width it is decided, or iteration is about to stall. */
const THRESHOLD_WIDTH = 1e-10;
/** The fast parts of an error go first, so the sweeps to come are slower than the first ones by about this factor. */
const SLOWING = 4;

/** Where a run stood at some time. */
export interface Standing {
  /** The sum of all widths. */
  readonly width: number;
  /** The part of all branches that lies before the first component which is not yet narrow. */
  readonly done: number;
  /** The sum of all lower bounds. */
  readonly height: number;
  readonly isStart?: true;
}

/** What some sweeps in a row have done. */
export interface Stretch {
  readonly before: Standing;
  readonly after: Standing;
  readonly sweeps: number;
}

/** The part of all branches that the largest cyclic component has. */
export function largestCyclicPart(problem: Problem): number {
  const { cyclic, componentStart, target } = problem;
  let largest = 0;
  for (let index = 0; index < cyclic.length; index++) {
    if (cyclic[index])
      largest = Math.max(largest, branchesBetween(problem, componentStart[index], componentStart[index + 1]));
  }
  return largest && largest / target.length;
}

function widthOf({ goal }: Request): { epsilon: number; absolute: boolean } {
  return goal.kind === 'width' ? goal : { epsilon: THRESHOLD_WIDTH, absolute: false };
}

/** Without bounds, where a run starts. */
export function standingOf(problem: Problem, request: Request, bounds?: Bounds): Standing {
  const { startUpper, ceiling, componentStart, target } = problem;
  if (!bounds) {
    const width =
      startUpper?.reduce((sum, upper) => sum + upper) ?? ceiling * (slotCount(problem) - FIRST_STATE);
    return { width, done: 0, height: 0, isStart: true };
  }
  const { lower, upper } = bounds;
  const { epsilon, absolute } = widthOf(request);
  let width = 0;
  let height = 0;
  let firstWide = lower.length;
  for (let slot = lower.length - 1; slot >= FIRST_STATE; slot--) {
    width += upper[slot] - lower[slot];
    height += lower[slot];
    if (upper[slot] - lower[slot] > epsilon * (absolute ? 1 : lower[slot])) firstWide = slot;
  }
  const frontier = componentStart.findLast((start) => start <= firstWide) ?? FIRST_STATE;
  return { width, height, done: branchesBetween(problem, FIRST_STATE, frontier) / target.length };
}

/**
 * A guess at the sweeps that the goal still takes after the last stretch: by the rate at which it has finished
 * components, or by the pace at which the bounds have closed, whichever is more hopeful.
 */
export function sweepsToGo(request: Request, bounds: Bounds, last: Stretch, previous?: Stretch): number {
  const { before, after, sweeps } = last;
  const byPace =
    before.width < Infinity ? sweepsByWidth(request, bounds, last) : sweepsByRise(request, last, previous);
  const byComponents = (sweeps * (1 - after.done)) / (after.done - before.done);
  return byComponents > 0 ? Math.min(byPace, byComponents) : byPace;
}

function sweepsByWidth(
  request: Request,
  { lower, upper }: Bounds,
  { before, after, sweeps }: Stretch,
): number {
  const { epsilon, absolute } = widthOf(request);
  let excess = 2;
  for (const slot of request.watched) {
    const allowed = Math.max(epsilon, Number.EPSILON) * (absolute ? 1 : lower[slot] || upper[slot]);
    if (upper[slot] - lower[slot] > excess * allowed) excess = (upper[slot] - lower[slot]) / allowed;
  }
  const pace = Math.log(before.width / after.width) / sweeps / (before.isStart ? SLOWING : 1);
  return sweepsAt(pace, excess);
}

/** Without upper bounds, the pace is that at which the lower bounds rise less and less. */
function sweepsByRise(request: Request, last: Stretch, previous?: Stretch): number {
  if (!previous) return Infinity;
  const [early, late] = [previous, last].map(
    ({ before, after, sweeps }) => (after.height - before.height) / sweeps,
  );
  const pace = Math.log(early / late) / ((previous.sweeps + last.sweeps) / 2);
  const missing = (late * last.sweeps) / Math.expm1(pace * last.sweeps);
  const allowed = Math.max(widthOf(request).epsilon, Number.EPSILON) * last.after.height;
  return sweepsAt(pace, Math.max(missing / allowed, 2));
}

/** The sweeps that divide an error by `excess`, if each takes `pace` off its logarithm. */
function sweepsAt(pace: number, excess: number): number {
  return pace > 0 && pace < Infinity ? Math.log(excess) / pace : Infinity;
}
