import { canReach, Chance, difference, forwards } from '@pincer/graph';
import type { Mask, Steps } from '@pincer/graph';
import { Interval, Rational, toFloat } from '@pincer/numeric';
import { ONE, ZERO, type Bounds } from '@pincer/solver';
import { widenDown, widenUp } from '../doubles/outward.ts';
import type { TimedQuery } from '../reduce/query.ts';
import { planStage, type Stage } from '../reduce/stage.ts';
import type { Ctmc } from './ctmc.ts';

/** A stretch of time, which takes the values at its end to their expectation at its start. */
export interface Phase {
  /** Positive. */
  readonly time: Rational;
  /** By state. Those with the chance 0 or 1 keep that value throughout; the others are _open_. */
  readonly chance: Uint8Array;
  /** Whether it gives the mean over all its times instead of the value at its end. */
  readonly isMean?: boolean;
  /** Set if no state's value can move the other way as the time grows. */
  readonly trend?: 'rising' | 'falling';
}

/** A query as phases, and all that the graph says of it. A reward's chance is `zero` or `between`. */
export interface Plan {
  readonly chance: Uint8Array;
  /** In the order of time. */
  readonly phases: readonly Phase[];
  /** The values of the open states after the last phase: by state, or as the solution of an until without a bound. */
  readonly end: Bounds | Stage;
  /** No value is above it. */
  readonly ceiling: number;
  /** The values, if they take no solving. */
  readonly exact?: (state: number) => Interval;
  /** If the one phase gives the values for smaller bounds too: the first state's for the bound 0. */
  readonly origin?: Interval;
}

type QueryOf<Kind> = Extract<TimedQuery, { kind: Kind }>;

export function planOf(ctmc: Ctmc, query: TimedQuery): Steps<Plan> {
  switch (query.kind) {
    case 'timed-until':
      return planUntil(ctmc, query);
    case 'timed-instant':
      return planInstant(ctmc, query);
    case 'timed-cumulative':
      return planCumulative(ctmc, query);
  }
}

/** 1 where the chance is that, and 0 elsewhere. */
export function certainties(chance: Uint8Array): Float64Array {
  const values = new Float64Array(chance.length);
  for (let state = 0; state < values.length; state++) values[state] = chance[state] === Chance.one ? 1 : 0;
  return values;
}

function* planUntil(ctmc: Ctmc, query: QueryOf<'timed-until'>): Steps<Plan> {
  const { lower, upper, negated, stay, goal, won } = query;
  const [fails, holds] = negated ? [Chance.one, Chance.zero] : [Chance.zero, Chance.one];
  const opens = lower?.value ?? Rational.ZERO;
  const length = upper?.value.subtract(opens) ?? Rational.INFINITY;
  const isEmpty = length.sign < 0 || (length.sign === 0 && (lower?.strict || upper?.strict));

  // From the end backwards: first the time in which the goal counts.
  const phases: Phase[] = [];
  let chance: Uint8Array = new Uint8Array(ctmc.states).fill(fails);
  if (!isEmpty) for (let state = 0; state < chance.length; state++) if (goal[state]) chance[state] = holds;
  const atEnd = certainties(chance);
  let end: Plan['end'] = { lower: atEnd, upper: atEnd };
  if (isEmpty) return { chance, phases, end, ceiling: 1 };
  if (!length.isFinite) {
    end = yield* planStage(ctmc.mdp, { ...query, kind: 'until' }, 'all');
    const { slot } = end;
    chance = chance.map((_, state) =>
      slot[state] === ZERO ? Chance.zero : slot[state] === ONE ? Chance.one : Chance.between,
    );
  } else if (length.sign > 0) {
    chance = yield* chancesBefore(ctmc, chance, difference(stay, goal));
    phases.push({ time: length, chance, trend: negated ? 'falling' : 'rising' });
  }
  const origin = atEnd[0] ? Interval.ONE : Interval.ZERO;
  if (opens.sign === 0 && !lower?.strict) return { chance, phases, end, ceiling: 1, origin };

  // Before that the path must stay. Almost surely it does not jump at the very time when the window opens.
  chance = chance.map((own, state) => (won?.[state] ? holds : stay[state] ? own : fails));
  if (opens.sign === 0) return { chance, phases, end, ceiling: 1 };
  chance = yield* chancesBefore(ctmc, chance, won ? difference(stay, won) : stay);
  phases.unshift({ time: opens, chance });
  const isInstant = length.sign === 0 && !stay.includes(0);
  return { chance, phases, end, ceiling: 1, origin: isInstant ? origin : undefined };
}

/** In a positive time any path through the moving states may be taken, and so may none. */
function* chancesBefore({ mdp }: Ctmc, after: Uint8Array, moving: Mask): Steps<Uint8Array> {
  const reaching = (ruledOut: number): Steps<Mask> => {
    const sources = new Uint8Array(after.length);
    for (let state = 0; state < after.length; state++) sources[state] = after[state] === ruledOut ? 0 : 1;
    return canReach(mdp.graph, sources, difference(moving, sources));
  };
  const [aboveZero, belowOne] = [yield* reaching(Chance.zero), yield* reaching(Chance.one)];
  const chance = new Uint8Array(after.length);
  for (let state = 0; state < chance.length; state++)
    chance[state] = !aboveZero[state] ? Chance.zero : belowOne[state] ? Chance.between : Chance.one;
  return chance;
}

function* planInstant(ctmc: Ctmc, { observed, time }: QueryOf<'timed-instant'>): Steps<Plan> {
  const end = { lower: new Float64Array(ctmc.states), upper: new Float64Array(ctmc.states) };
  yield* forwards(ctmc.states, (from, to) => {
    for (let state = from; state < to; state++) {
      end.lower[state] = ctmc.below(observed[state]);
      end.upper[state] = ctmc.above(observed[state]);
    }
  });
  const exact = (state: number): Interval => ctmc.number(observed[state]);
  return {
    ...(yield* planReward(ctmc, end, time)),
    exact: time.sign > 0 ? undefined : exact,
    origin: exact(0),
  };
}

/** What is earned in a time is the mean over that time of the time times the state's rate of earning. */
function* planCumulative(ctmc: Ctmc, { earnings, time }: QueryOf<'timed-cumulative'>): Steps<Plan> {
  const { branchStart, rates } = ctmc;
  const end = { lower: new Float64Array(ctmc.states), upper: new Float64Array(ctmc.states) };
  const [shortest, longest] = [toFloat(time, 'down'), toFloat(time, 'up')];
  yield* forwards(time.sign > 0 ? ctmc.states : 0, (from, to) => {
    for (let state = from; state < to; state++) {
      let [lower, upper, terms] = [0, 0, 0];
      for (let branch = branchStart[state]; branch < branchStart[state + 1]; branch++) {
        if (earnings[branch] === 0) continue;
        lower += ctmc.below(rates.branch[branch]) * ctmc.below(earnings[branch]);
        upper += ctmc.above(rates.branch[branch]) * ctmc.above(earnings[branch]);
        terms++;
      }
      if (terms === 0) continue;
      end.lower[state] = widenDown(widenDown(lower, terms) * shortest, 1);
      end.upper[state] = widenUp(widenUp(upper, terms) * longest, 1);
    }
  });
  return { ...(yield* planReward(ctmc, end, time, true)), origin: Interval.ZERO };
}

function* planReward(ctmc: Ctmc, end: Bounds, time: Rational, isMean?: boolean): Steps<Plan> {
  let chance: Uint8Array = new Uint8Array(ctmc.states);
  let ceiling = 0;
  for (let state = 0; state < chance.length; state++) {
    chance[state] = end.upper[state] > 0 ? Chance.between : Chance.zero;
    ceiling = Math.max(ceiling, end.upper[state]);
  }
  if (time.sign === 0) return { chance, phases: [], end, ceiling };
  chance = yield* chancesBefore(ctmc, chance, ctmc.mdp.everyState());
  return { chance, phases: [{ time, chance, isMean }], end, ceiling };
}
