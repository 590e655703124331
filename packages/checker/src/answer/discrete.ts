import { members } from '@pincer/graph';
import { Interval, Rational, toFloat } from '@pincer/numeric';
import { FIRST_STATE, type Variant } from '@pincer/solver';
import type { StateSpace } from '@pincer/statespace';
import { trivialBounds } from '../doubles/outward.ts';
import { Role } from '../reduce/classification.ts';
import { INFINITE } from '../reduce/equations.ts';
import { isProbability, type AnyQuery, type Mdp, type Query } from '../reduce/query.ts';
import { everySlot, planStage, slotCount, type Stage } from '../reduce/stage.ts';
import type { Analysis } from '../result.ts';
import type { Run } from '../run.ts';
import { solveStage } from '../solve/policy.ts';
import { ABOVE_ZERO, BELOW_ONE, qualities } from '../solve/qualitative.ts';
import { valueAt, type Request, type Solved } from '../solve/solved.ts';
import type { Answer, Demand, ThresholdGoal } from './answer.ts';
import { isQualitative, qualitativeTruths } from './qualitative.ts';
import { stepCurve, trailFor } from './step-curve.ts';
import { truthOf, UNKNOWN, type Truths } from './truth.ts';

export function variantOf({ settings: { method, isa, precision } }: Pick<Run, 'settings'>): Variant {
  return { method: method === 'exact' ? 'auto' : method, isa, precision };
}

/** The distinct slots of some states that are not constant. */
export function slotsOf({ slot, problem }: Stage, states: Uint32Array): Uint32Array {
  const isWatched = new Uint8Array(slotCount(problem));
  for (const state of states) if (slot[state] >= FIRST_STATE) isWatched[slot[state]] = 1;
  return members(isWatched);
}

/** Answers a query that is one stage of equations. */
export async function answerQuery(
  run: Run,
  mdp: Mdp,
  query: Query,
  { states, epsilon, threshold, shown: space, roots }: Demand,
): Promise<Answer> {
  const variant = variantOf(run);
  run.report({ phase: 'preprocess', entry: run.entry });
  run.note('graph');
  const simplification = variant.method !== 'auto' ? 'none' : run.settings.everyState ? 'loops' : 'all';
  const stage = await run.timed('preprocess', () => run.drive(planStage(mdp, query, simplification)));
  if (!stage) return unanswered(mdp.states, ceilingOf(query), threshold);
  const analysis = space && analysisOf(space, query, stage, threshold, roots);
  const shown = analysis && {
    analysis,
    traced:
      run.environment.trace?.(analysis) ??
      Uint32Array.from(stage.slot.subarray(0, 1).filter((slot) => slot !== INFINITE)),
  };
  const watched = space && run.settings.everyState ? everySlot(stage) : slotsOf(stage, states);
  const goal = threshold ?? { kind: 'width', epsilon, absolute: run.settings.absolute };
  const trail = space && trailFor(run, query, stage);
  const request: Request = { stage, variant, goal, watched, shown, trail };
  const answerFrom = (solved: Solved, truths?: Truths): Answer => ({
    numbers: (state) => valueAt(solved, stage.slot[state]),
    truths,
    hasSlack: solved.isReached && !solved.isExact,
    shown: analysis && { analysis, bounds: solved.bounds },
    equations: analysis && { stage, solved },
    curve: trail && stepCurve(mdp, query, stage, trail, solved),
  });

  if (threshold && isQualitative(query, threshold)) {
    const { solved, truths } = await decideOnGraph(run, query, stage, states, threshold);
    return answerFrom(solved, truths);
  }
  const solved = await solveStage(run, request);
  return answerFrom(solved, threshold && compare(stage, solved, states, threshold));
}

export function ceilingOf(query: AnyQuery): Rational {
  return isProbability(query) ? Rational.ONE : Rational.INFINITY;
}

/** What holds of a query that was interrupted before its equations stood. */
export function unanswered(states: number, ceiling: Rational, threshold?: ThresholdGoal): Answer {
  const any = Interval.between(Rational.ZERO, ceiling);
  return {
    numbers: () => any,
    truths: threshold && new Uint8Array(states).fill(UNKNOWN),
    hasSlack: false,
  };
}

function analysisOf(
  space: StateSpace,
  query: Query,
  { problem, slot, classification, horizon }: Stage,
  threshold?: ThresholdGoal,
  roots?: number,
): Analysis {
  const { collapsed, role } = classification;
  const quantity = isProbability(query) ? 'probability' : 'reward';
  const common = { space, problem, threshold, quantity, isBounded: horizon !== undefined } as const;
  if (roots !== undefined) {
    const [goal, endComponent] = [new Uint8Array(roots), new Int32Array(roots).fill(-1)];
    return { ...common, isLifted: true, slot: slot.subarray(0, roots), goal, endComponent };
  }
  return {
    ...common,
    slot,
    get goal() {
      return 'goal' in query
        ? query.goal
        : query.kind === 'next'
          ? Uint8Array.from(query.observed)
          : new Uint8Array(space.states);
    },
    get endComponent() {
      return slot.map((_, state) =>
        collapsed && role[state] === Role.open ? collapsed.component[state] : -1,
      );
    },
  };
}

async function decideOnGraph(
  run: Run,
  query: Query,
  stage: Stage,
  states: Uint32Array,
  threshold: ThresholdGoal,
): Promise<{ solved: Solved; truths: Truths }> {
  const bounds = trivialBounds(stage.problem);
  const layer = (await run.timed('preprocess', () => run.drive(qualities(stage))))?.[0];
  const solved = { bounds, isReached: layer !== undefined };
  layer?.forEach((quality, slot) => {
    if (!(quality & ABOVE_ZERO)) bounds.upper[slot] = 0;
    else if (!(quality & BELOW_ONE) && isProbability(query)) bounds.lower[slot] = 1;
  });
  const { zero, between, one } = qualitativeTruths(threshold);
  const truths = new Uint8Array(stage.slot.length);
  for (const state of states) {
    const slot = stage.slot[state];
    if (slot === INFINITE) truths[state] = one;
    else if (!layer) truths[state] = UNKNOWN;
    else truths[state] = bounds.upper[slot] === 0 ? zero : bounds.lower[slot] === 1 ? one : between;
  }
  return { solved, truths };
}

function compare(
  { slot }: Stage,
  solved: Solved,
  states: Uint32Array,
  { relation, value }: ThresholdGoal,
): Truths {
  const threshold = Interval.exactly(value);
  const test = (interval: Interval): number => truthOf(interval.satisfies(relation, threshold));
  const [below, above] = [Rational.INFINITY.negate(), Rational.INFINITY].map((far) =>
    test(Interval.exactly(far)),
  );
  // Doubles on the far side of the threshold's own roundings settle most states without any fractions.
  const [down, up] = [toFloat(value, 'down'), toFloat(value, 'up')];
  const { lower, upper } = solved.bounds;
  const truths = new Uint8Array(slot.length);
  for (const state of states) {
    const at = slot[state];
    truths[state] =
      at === INFINITE || lower[at] > up ? above : upper[at] < down ? below : test(valueAt(solved, at));
  }
  return truths;
}
