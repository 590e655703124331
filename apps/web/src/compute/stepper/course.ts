import type { Bounds, Sample, Solution, SolveOptions, Variant } from '@pincer/solver';
import type { Work } from '../../work/work.ts';
import { addThinned, lastUpTo } from '../check/series.ts';
import { handoverOf, type Handover } from '../check/single.ts';
import { propertyAt, settingsOf, taskOf, type Job } from '../check/task.ts';

/** The stepper follows a run no further than this. */
const LAST_SWEEP = 100_000;

export interface CourseRequest {
  readonly work: Work;
  readonly property: number;
  readonly variant: Variant;
}

/** The whole run of one of the paper's variants, from which any sweep can be had again. */
export interface Course extends Handover {
  /** With the bounds of all slots, from sweep 0 to the last. */
  readonly checkpoints: readonly Sample[];
  readonly status: Solution['status'];
  readonly last: number;
}

let kept: { key: string; course: Course } | undefined;

export async function courseOf({ work, property, variant }: CourseRequest, job: Job): Promise<Course> {
  const key = JSON.stringify([work, property, variant, job.solver.engine]);
  if (kept?.key === key) return kept.course;
  const settings = settingsOf(work, { ...variant, everyState: true });
  const handover = await handoverOf(taskOf(work, [propertyAt(work, property)]), settings, job);
  const traced = Uint32Array.from(handover.problem.choiceStart.subarray(1).keys());
  const checkpoints: Sample[] = [];
  const keep = (sample: Sample): void => {
    if (sample.sweep !== checkpoints.at(-1)?.sweep) addThinned(checkpoints, sample);
  };
  const options = { ...handover.options, traced, maxSweeps: LAST_SWEEP };
  const { status, sweeps } = await job.solver.solve(
    handover.problem,
    options,
    ({ samples }) => samples.forEach(keep),
    job.signal,
  );
  job.signal.throwIfAborted();
  kept = { key, course: { ...handover, checkpoints, status, last: sweeps } };
  return kept.course;
}

/** The engine's bounds after some sweeps in a row. These variants keep nothing else, so they resume bit for bit. */
export async function boundsAfter(course: Course, sweeps: readonly number[], job: Job): Promise<Bounds[]> {
  const { problem, checkpoints } = course;
  const found: Sample[] = [];
  for (const sweep of sweeps) {
    const [checkpoint, before] = [checkpoints[lastUpTo(checkpoints, sweep)], found.at(-1)];
    const from = before && before.sweep > checkpoint.sweep ? before : checkpoint;
    const options: SolveOptions = { ...course.options, resume: from.bounds, maxSweeps: sweep - from.sweep };
    const { bounds } =
      from.sweep === sweep ? from : await job.solver.solve(problem, options, undefined, job.signal);
    job.signal.throwIfAborted();
    found.push({ sweep, bounds });
  }
  return found.map(({ bounds }) => bounds);
}
