import type { Curve, Settings } from '@pincer/checker';
import { Interval, Rational } from '@pincer/numeric';
import { rationalOf } from '../../text/format.ts';
import { QUICK } from '../../work/limits.ts';
import { answered } from '../check/answer.ts';
import { checkOne } from '../check/single.ts';
import type { Job, taskOf } from '../check/task.ts';
import { asking, endingAt, extentOf, withMovingMoment, type Operator } from './operator.ts';

const STRETCHES = 20;

/**
 * A curve from a check at each of some bounds, for an operator whose one run gives none. Undefined if that takes
 * longer than a check as you type may.
 */
export async function boundByBound(
  task: ReturnType<typeof taskOf>,
  written: Operator,
  settings: Settings,
  job: Job,
): Promise<Curve | undefined> {
  const { model } = task.instance;
  const operator = withMovingMoment(written, model);
  const extent = extentOf(operator);
  if (!extent) return undefined;
  const { measure, from, to } = extent;
  const isWhole = measure === 'steps' || model.type === 'pta';
  const deadline = performance.now() + 1000 * QUICK.seconds;
  const points: Curve['points'][number][] = [];
  for (let stretch = 0; stretch <= STRETCHES; stretch++) {
    const share = from.add(to.subtract(from).multiply(Rational.of(stretch, STRETCHES)));
    const at = isWhole ? share.floor() : share;
    if (points.at(-1)?.at.equals(at) || !endingAt(operator, at)) continue;
    const timeout = (deadline - performance.now()) / 1000;
    if (timeout <= 0) return undefined;
    const shorter = asking(task, (own) => endingAt(withMovingMoment(own, model), at));
    const { result } = answered(await checkOne(shorter, { ...settings, timeout }, job));
    job.signal.throwIfAborted();
    points.push({ at, value: Interval.between(rationalOf(result.lower), rationalOf(result.upper)) });
  }
  return { measure, points };
}
