import { precisionOf } from '../direct/precision.ts';
import type { Run } from '../run.ts';
import { Attempt, isTooCoarse, LAST_RESORT } from './attempt.ts';
import { Iteration } from './iteration.ts';
import type { Phase } from './knowledge.ts';
import { largestCyclicPart } from './outlook.ts';
import type { Request, Solved } from './solved.ts';
import {
  eliminateComponents,
  proposeBounds,
  proveUpperBounds,
  solveExactly,
  solveInLongFloats,
} from './ways.ts';
import type { Way } from './ways.ts';

interface Entry {
  readonly way: Way;
  readonly phase: Phase;
  /** Its share of the work, where that of iteration is 1 and iteration looks hopeless. */
  readonly weight: number;
  /** It waits until its share is worth this many sweeps and operations together, as it would get nowhere with less. */
  readonly least?: { readonly sweeps: number; readonly operations: number };
}

/** A direct way waits while iteration seems to need under a thousand sweeps more, as its set-up alone costs dozens. */
const direct = (way: Way, phase: Phase, weight: number): Entry => ({
  way,
  phase,
  weight,
  least: { sweeps: 16 * weight, operations: 0 },
});

const EXACT = direct(solveExactly, 'exact', 1);

/** What `auto` tries beside iteration, in this order. */
const WAYS: readonly Entry[] = [
  { way: proposeBounds, phase: 'proposal', weight: 128, least: { sweeps: 800, operations: 5e7 } },
  direct(eliminateComponents, 'elimination', 8),
  { way: proveUpperBounds, phase: 'preprocess', weight: 2 },
  EXACT,
  direct(solveInLongFloats, 'elimination', 1),
];

/** A small problem's first turn has this many sweeps, in this range of operations. Without a cycle, a pause gains little. */
const FIRST_TURN = { sweeps: 2000, least: 2.5e5, most: 2e7, mostWithoutCycle: 1.25e9 };
/** A large one's has about as many as proposals would cost, over its largest component or a part of the whole. */
const TRIAL = { sweeps: 100, leastPart: 1 / 5 };
const GROWTH = 4;
/** The weights count in units of this part of what iteration still seems to need, and of no less than it has had. */
const UNIT = { ofOutlook: 1 / 64, ofSpent: 1 / 256 };
/** An irrational number that is known to fewer bits holds even doubles back. */
const DOUBLE_BITS = 64;

/** Bounds the watched slots of a stage. The named methods only iterate, and `exact` only solves in fractions. */
export async function solveStage(run: Run, request: Request): Promise<Solved> {
  const iteration = new Iteration(run, request);
  const { known } = iteration;
  if (known.isReached) return known;
  if (run.settings.method === 'exact') {
    const attempt = attemptAt(run, EXACT, iteration);
    await attempt.turn(Infinity);
    if (!known.isReached && !run.interruption) run.obstacle = attempt.obstacle;
  } else if (request.variant.method === 'auto') {
    await shareOut(run, iteration);
  } else {
    await iteration.turn(Infinity);
  }
  return known;
}

/**
 * Gives iteration and each other way a turn, again and again and with growing shares, so that whichever can finish
 * does. No work is lost between turns, and whatever one way proves the others build on.
 */
async function shareOut(run: Run, iteration: Iteration): Promise<void> {
  const { known } = iteration;
  const attempts = WAYS.map((entry) => attemptAt(run, entry, iteration));
  const isOver = (): boolean =>
    known.isReached || run.interruption !== undefined || run.workLeft <= 0 || attempts.some(isTooCoarse);
  let { share, turns } = firstTurn(iteration);
  let iterated = 0;
  for (let isBusy = true; isBusy && !isOver(); turns = 1) {
    const before = run.work;
    for (let turn = 0; turn < turns && iteration.isLive && !isOver(); turn++)
      await iteration.turn(share / turns);
    iterated += run.work - before;

    const { isLive, outlook, unbounded } = iteration;
    const unit = isLive
      ? Math.max(Math.min(outlook * UNIT.ofOutlook, iterated), iterated * UNIT.ofSpent)
      : share;
    isBusy = isLive;
    for (const [index, attempt] of attempts.entries()) {
      if (isOver() || unbounded?.hasNews) break;
      const { weight, phase, least } = WAYS[index];
      if (isLive && least && weight * unit < least.sweeps * iteration.sweepCost + least.operations) continue;
      const limit = isLive ? Infinity : Math.max(LAST_RESORT, weight * iterated);
      const wantsMore = await attempt.turn(Math.min(weight * unit, limit));
      isBusy ||= wantsMore && weight * unit < limit;
      if (unbounded?.hasNews) unbounded.review(phase);
    }
    // What a way has found goes to iteration at once.
    if (unbounded?.hasNews) isBusy = true;
    else share *= GROWTH;
  }
  if (known.isReached || run.interruption) return;
  run.obstacle = (attempts.find(isTooCoarse) ?? attempts[WAYS.indexOf(EXACT)]).obstacle;
  run.needsLongerEnclosures ||= attempts.some(isTooCoarse) || precisionOf(known.request.stage) < DOUBLE_BITS;
}

/** A large problem with a cycle takes it in halves, as the second shows a truer pace than the first sweeps do. */
function firstTurn({ sweepCost, unbounded }: Iteration): { share: number; turns: number } {
  const { sweeps, least, most, mostWithoutCycle } = FIRST_TURN;
  const part = unbounded ? largestCyclicPart(unbounded.request.stage.problem) : 0;
  const trial = part && TRIAL.sweeps * Math.max(part, TRIAL.leastPart);
  const share = Math.max(
    Math.min(sweeps * sweepCost, part === 0 ? mostWithoutCycle : most),
    least,
    trial * sweepCost,
  );
  return { share, turns: part > 0 && share >= most ? 2 : 1 };
}

function attemptAt(run: Run, { phase, way }: Entry, iteration: Iteration): Attempt {
  return new Attempt(run, phase, (budget) => way(iteration, budget));
}
