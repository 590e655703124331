import type { Activity, Analysis, Settings, Task } from '@pincer/checker';
import { Interval, Rational } from '@pincer/numeric';
import { intervalAt } from '@pincer/solver';
import type { PackedState } from '@pincer/statespace';
import { counted } from '../../text/format.ts';
import { isSoundWay } from '../../text/naming.ts';
import type { Work } from '../../work/work.ts';
import { answered } from '../check/answer.ts';
import { addThinned, endingOf, pointOf, type Point, type Series } from '../check/series.ts';
import { checkOne, handoverOf } from '../check/single.ts';
import { Slices } from '../check/slices.ts';
import { propertyAt, settingsOf, taskOf, type Job } from '../check/task.ts';
import { rivalName, type Rival } from './rivals.ts';
import { valueIteration } from './value-iteration.ts';

/** Rivals run in turn, so one that would never end must give way. */
const RIVAL_SECONDS = 30;

export interface RivalRequest {
  readonly work: Work;
  readonly property: number;
  readonly rival: Rival;
  /** Not by its number, as this run explores for one property only. */
  readonly state: PackedState;
  readonly everyState: boolean;
}

type Show = (points: readonly Point[]) => void;

/** Checks a property again in another way, and reports how the bounds of one state go. */
export async function runRival(
  { work, property, rival, state, everyState }: RivalRequest,
  job: Job,
  report: (series: Series) => Promise<void> | void,
): Promise<void> {
  const isEstimate = rival === 'classic';
  const way = isEstimate ? ({ method: 'sr-iii', isa: 'default', precision: 'double' } as const) : rival;
  const task = taskOf(work, [propertyAt(work, property)]);
  const settings = settingsOf(work, { ...way, everyState, timeout: work.settings.timeout ?? RIVAL_SECONDS });
  const sound = !isEstimate && isSoundWay(way);
  let series: Series = { name: rivalName(rival), sound, precision: way.precision, isEstimate, points: [] };
  const show: Show = (points) => void report((series = { ...series, points }));
  const ending = await (isEstimate ? iterateClassically : iterateBounds)(task, settings, state, job, show);
  await report({ ...series, ending });
}

function slotOf({ space, slot }: Analysis, state: PackedState): number {
  const found = space.find(state);
  if (found < 0) throw new Error('this property does not depend on the selected state');
  if (slot[found] < 0) throw new Error('the graph shows the value of the selected state to be infinite');
  return slot[found];
}

async function iterateBounds(task: Task, settings: Settings, state: PackedState, job: Job, show: Show) {
  const points: Point[] = [];
  const trace = (analysis: Analysis): Uint32Array => {
    points.length = 0;
    return Uint32Array.of(slotOf(analysis, state));
  };
  const onActivity = (activity: Activity): void => {
    if (activity.phase !== 'iteration' || !activity.analysis) return;
    for (const { sweep, bounds } of activity.progress.samples) {
      addThinned(points, pointOf(sweep, intervalAt(bounds, 0)));
    }
    show(points);
  };
  const { result } = answered(await checkOne(task, settings, { ...job, trace, onActivity }));
  return endingOf(result);
}

async function iterateClassically(task: Task, settings: Settings, state: PackedState, job: Job, show: Show) {
  const { analysis, problem } = await handoverOf(task, settings, job);
  const slot = slotOf(analysis, state);
  const samples: { sweep: number; value: number }[] = [];
  const showSamples = (): void =>
    show(samples.map(({ sweep, value }) => pointOf(sweep, Interval.exactly(Rational.fromNumber(value)))));
  const deadline = performance.now() + 1000 * (settings.timeout ?? Infinity);
  const slices = new Slices();
  let sweep = -1;
  for (const values of valueIteration(problem, settings)) {
    addThinned(samples, { sweep: ++sweep, value: values[slot] });
    if (!slices.isOver) continue;
    showSamples();
    await slices.next();
    if (job.signal.aborted || performance.now() > deadline) {
      return `${job.signal.aborted ? 'cancelled' : 'timeout'} after ${counted(sweep, 'sweep')}`;
    }
  }
  showSamples();
  return `stopped by its own rule after ${counted(sweep, 'sweep')}`;
}
