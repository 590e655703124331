import type { Interval } from '@pincer/numeric';
import { COST, GivingUp, type Budget } from '../budget.ts';
import type { SolvingStep } from '../result.ts';
import type { Run } from '../run.ts';
import { Attempt, isTooCoarse, LAST_RESORT } from '../solve/attempt.ts';
import type { Phase } from '../solve/knowledge.ts';
import type { Gains } from './gains.ts';
import { gainInDoubles } from './in-doubles.ts';
import { gainInFractions, gainInLongFloats } from './in-full.ts';
import type { Rounded } from './rounded.ts';

/** What is wanted of the gains. */
export interface Aim {
  /** The width that is likely to be enough. */
  readonly width: number;
  readonly isEnough: (gain: Interval) => boolean;
  /** Is called now and then while the bounds tighten. */
  readonly show: () => void;
}

interface Way {
  readonly bounds: (component: Rounded, budget: Budget, width: number) => Generator<Interval | void, void>;
  readonly phase: Phase;
  readonly step: SolvingStep;
}

const DOUBLES: Way = {
  bounds: (component, budget, width) => gainInDoubles(component, width, budget),
  phase: 'proposal',
  step: 'iteration',
};
const FRACTIONS: Way = { bounds: gainInFractions, phase: 'exact', step: 'exact' };
const LONG_FLOATS: Way = { bounds: gainInLongFloats, phase: 'elimination', step: 'elimination' };

/** Doubles go first, alone, for this many sweeps and operations. Few components need more. */
const HEAD_START = { sweeps: 5000, operations: 2e8 };
const FIRST_SHARE = 2.5e5;
const GROWTH = 4;
/** The work of doubles beside that of each other way, for as long as they go on. */
const DOUBLES_WEIGHT = 16;
/** What it costs to set a way to work on a component. */
const START_COST = 2000;

/** Tightens the gains until each is known well enough, and says whether they are. If not, the run has the reason. */
export async function narrowGains(run: Run, gains: Gains, aim: Aim): Promise<boolean> {
  const isDone = (): boolean => gains.known.every(aim.isEnough);
  if (isDone()) return true;
  const [doubles, fractions, longFloats] = [DOUBLES, FRACTIONS, LONG_FLOATS].map(
    (way) =>
      new Attempt(run, way.phase, (budget) => throughComponents(run, gains, aim, way, budget), aim.show),
  );
  const isOver = (): boolean =>
    run.interruption !== undefined || run.workLeft <= 0 || isTooCoarse(longFloats) || isDone();

  if (run.settings.method === 'exact') {
    await fractions.turn(Infinity);
  } else {
    const headStart = HEAD_START.sweeps * gains.mdp.branches * COST.gain + HEAD_START.operations;
    for (let share = FIRST_SHARE, isBusy = true; isBusy && !isOver(); share *= GROWTH) {
      const isLive = await doubles.turn(headStart + DOUBLES_WEIGHT * (share - FIRST_SHARE));
      isBusy = isLive;
      for (const attempt of [fractions, longFloats]) {
        if (isOver()) break;
        const wantsMore = await attempt.turn(isLive ? share : Math.min(share, LAST_RESORT));
        isBusy ||= wantsMore && share < LAST_RESORT;
      }
    }
  }
  if (isDone()) return true;
  if (!run.interruption) run.obstacle = fractions.obstacle;
  run.needsLongerEnclosures ||= isTooCoarse(longFloats);
  return false;
}

/** A way that gives up on one component still tries the others, and tells its failure in the end. */
function* throughComponents(
  run: Run,
  gains: Gains,
  aim: Aim,
  way: Way,
  budget: Budget,
): Generator<void, void> {
  const sweepCost = gains.mdp.branches * COST.gain;
  let failure: GivingUp | undefined;
  let swept = 0;
  for (let index = 0; index < gains.known.length; index++) {
    let known = gains.known[index];
    if (aim.isEnough(known)) continue;
    budget.spend(START_COST);
    try {
      for (const bounds of way.bounds(yield* gains.component(index), budget, aim.width)) {
        if (bounds) {
          gains.tighten(index, bounds);
          run.note(way.step);
          const sweeps = way === DOUBLES ? Math.ceil((budget.spent - START_COST) / sweepCost) : 0;
          run.sweeps += sweeps - swept;
          swept = sweeps;
          if (gains.known.length === 1) aim.show();
        }
        // Another way may have got there meanwhile.
        if (known !== gains.known[index] && aim.isEnough((known = gains.known[index]))) break;
        yield;
      }
    } catch (error) {
      if (!(error instanceof GivingUp)) throw error;
      failure ??= error;
    }
  }
  if (failure) throw failure;
}
