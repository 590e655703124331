import { DECIMAL_DIGITS } from '@pincer/numeric';
import { FIRST_STATE, intervalAt, traceSweep, type Bounds } from '@pincer/solver';
import { exactText, intervalText, outwards } from '../../text/format.ts';
import { ENGINE_NAMES, isSoundWay } from '../../text/naming.ts';
import type { Job } from '../check/task.ts';
import { boundsAfter, courseOf, type Course, type CourseRequest } from './course.ts';
import { decisiveRounding } from './decisive.ts';
import { columnsAround, tableauOf, slotName, type Tableau } from './tableau.ts';
import { updateOf, type Update } from './update.ts';

export interface StepRequest extends CourseRequest {
  /** By its number in the whole state space. */
  readonly state: number;
  readonly sweep: number;
}

export interface SweepStep {
  /** The sweep that was asked for, or the last if the run ends before it. */
  readonly sweep: number;
  /** The sweeps for a slider to stand at, up to the last. */
  readonly stops: readonly number[];
  /** How the run ended, if this is its last sweep. */
  readonly ending?: string;
  readonly engine: string;
  readonly optimum: 'min' | 'max';
  /** Whether the weights come from rates. */
  readonly isEmbedded: boolean;
  readonly threshold?: string;
  readonly tableau: Tableau;
  readonly before?: string;
  readonly after: string;
  readonly updates: readonly Update[];
  /** Why there are no updates. */
  readonly remark?: string;
}

/** One sweep: the bounds of the states around it, and the update of one state in it. */
export async function stepTo(request: StepRequest, job: Job): Promise<SweepStep> {
  const { variant, state } = request;
  const course = await courseOf(request, job);
  const { analysis, problem, checkpoints, status, last } = course;
  const sweep = Math.min(request.sweep, last);
  const sweeps = columnsAround(sweep, last);
  const needed = sweeps[0] > 0 ? [sweeps[0] - 1, ...sweeps] : sweeps;
  const columns = await boundsAfter(course, needed, job);
  const boundsAt = (at: number): Bounds => columns[at - needed[0]];

  const slot = analysis.slot[state];
  const textAt = (at: number): string =>
    intervalText(
      outwards(intervalAt(boundsAt(at), slot), DECIMAL_DIGITS[variant.precision]),
      isSoundWay(variant),
    );
  const step = {
    sweep,
    stops: checkpoints.map((checkpoint) => checkpoint.sweep),
    ending: sweep < last ? undefined : status === 'paused' ? 'the stepper goes no further' : status,
    engine: ENGINE_NAMES[job.solver.engine],
    optimum: problem.optimum,
    isEmbedded: analysis.space.rates !== undefined,
    threshold: analysis.threshold && exactText(analysis.threshold.value),
    tableau: tableauOf({ analysis, problem, precision: variant.precision, slot, sweep, last, boundsAt }),
    after: slot < 0 ? '∞' : textAt(sweep),
    updates: [],
  };
  if (slot < FIRST_STATE)
    return { ...step, remark: 'The graph alone gives this value, so no sweep updates it.' };
  if (sweep === 0) return { ...step, remark: 'These are the bounds before the first sweep.' };
  return {
    ...step,
    before: textAt(sweep - 1),
    updates: replay(course, slot, boundsAt(sweep - 1), boundsAt(sweep)),
  };
}

/** Replays an update in fractions from the bounds before its sweep. It must give what the engine has after it. */
function replay(
  { analysis, problem, options: { variant } }: Course,
  slot: number,
  before: Bounds,
  after: Bounds,
): Update[] {
  const updates: Update[] = [];
  for (const { slot: updated, side, steps } of traceSweep(problem, variant, before)) {
    if (updated !== slot) continue;
    if (!steps.result.equals(intervalAt(after, slot)[side])) {
      throw new Error(
        `the engine’s ${side} bound differs from the replay of its update, which is a fault of Pincer’s`,
      );
    }
    const decisive = decisiveRounding(steps, side, intervalAt(before, slot), analysis.threshold);
    const update = updateOf(side, steps, variant.precision, decisive, (target) => slotName(analysis, target));
    if (updates.push(update) === 2) break;
  }
  return updates;
}
