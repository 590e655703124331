import { Interval, Rational } from '@pincer/numeric';
import { FIRST_STATE, intervalAt, isSound, type SolveOptions } from '@pincer/solver';
import type { Mdp, Query } from '../reduce/query.ts';
import type { Stage } from '../reduce/stage.ts';
import type { Curve } from '../result.ts';
import type { Run } from '../run.ts';
import { valueAt, type Solved } from '../solve/solved.ts';

type Trail = NonNullable<SolveOptions['trail']>;

/** The first point, and the last, are no rows of the trail. */
const ENDS = 2;

/** The trail that gives a query's curve, if one is wanted and its epochs are the values under smaller bounds. */
export function trailFor({ settings, environment }: Run, query: Query, stage: Stage): Trail | undefined {
  const { curvePoints, method } = settings;
  const { horizon, slot } = stage;
  if (!curvePoints || !horizon || environment.solver.lacksSeries) return undefined;
  if (method === 'exact' || !isSound({ method })) return undefined;
  if (query.kind === 'next' || (query.kind === 'until' && query.window?.from !== 0)) return undefined;
  const every = Math.max(Math.ceil(horizon.count / Math.max(curvePoints - ENDS, 1)), 1);
  return { slots: Uint32Array.of(slot[0]), every };
}

/** The curve in whole units of cost, which it calls steps. */
export function stepCurve(mdp: Mdp, query: Query, { horizon }: Stage, asked: Trail, solved: Solved): Curve {
  const [slot] = asked.slots;
  const last = valueAt(solved, slot);
  // Epoch 0 of an until has nothing to spend, and that of a reward has taken one step.
  const skipped = query.kind === 'until' ? 1 : 0;
  const count = horizon?.count ?? 0;
  const values = new Map<number, Interval>();
  if (query.kind === 'cumulative') values.set(0, Interval.ZERO);
  if (query.kind === 'instant') values.set(0, mdp.table.values[query.observed[0]]);
  if (query.kind === 'until' && slot < FIRST_STATE) values.set(0, last);
  const { trail } = solved;
  trail?.lower.forEach((_, row) => values.set((row + 1) * asked.every - skipped, intervalAt(trail, row)));
  values.set(count - skipped, last);
  return { measure: 'steps', points: Array.from(values, ([at, value]) => ({ at: Rational.of(at), value })) };
}
