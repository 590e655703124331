import type { Curve } from '@pincer/checker';
import { hasTime } from '@pincer/language';
import { DECIMAL_DIGITS } from '@pincer/numeric';
import { exactText, intervalText, outwards, type Printed } from '../../text/format.ts';
import type { Work } from '../../work/work.ts';
import { answered } from '../check/answer.ts';
import { checkOne } from '../check/single.ts';
import { propertyAt, settingsOf, taskOf, type Job } from '../check/task.ts';
import { adviceOn, forOperator, operatorOf, type Advice, type Operator } from './operator.ts';

const POINTS = 101;
const BRIEF_DIGITS = 7;

export interface TimelineRequest {
  readonly work: Work;
  readonly property: number;
  readonly isPartial?: boolean;
  /** In place of the work's own. */
  readonly timeout?: number;
}

export interface TimelinePoint extends Printed {
  /** The bound, exactly. */
  readonly at: string;
  readonly briefAt: string;
  readonly brief: string;
}

export interface Timeline {
  readonly measure: Curve['measure'];
  readonly quantity: Operator['kind'];
  readonly points: readonly TimelinePoint[];
  readonly threshold?: string;
  readonly isSound: boolean;
  readonly hasOtherStarts: boolean;
  /** Why the band may be wider than was asked for. */
  readonly reason?: string;
}

/** Checks a property once, for its values at all the bounds up to its own. */
export async function timelineOf(
  { work, property, isPartial, timeout }: TimelineRequest,
  job: Job,
): Promise<Timeline | Advice> {
  const entry = propertyAt(work, property);
  const task = taskOf(work, [entry]);
  const found = operatorOf(task.instance.property(entry).formula);
  if (!found)
    return {
      cause: 'A timeline needs a property that is one P or R operator with an upper bound, as in',
      example: 'P=? [ F<=10 … ]',
    };
  const { operator, threshold } = found;
  const advice = adviceOn(operator, hasTime(task.instance.model.type) ? 'time' : 'steps');
  if (advice) return advice;

  const settings = settingsOf(work, {
    curvePoints: POINTS,
    partial: isPartial,
    reduce: !isPartial,
    ...(timeout && { timeout }),
  });
  const { curve, result, space } = answered(await checkOne(forOperator(task), settings, job));
  job.signal.throwIfAborted();
  if (!curve || curve.points.length < 2) {
    const why =
      result.status === 'timeout' ? 'ran out of time before it had' : 'of this property does not give';
    return {
      cause: `The run ${why} values at earlier bounds. For those, make the bound an open constant and give it a range under Experiments.`,
    };
  }
  return {
    measure: curve.measure,
    quantity: operator.kind,
    points: curve.points.map(({ at, value }) => ({
      at: at.toString(),
      briefAt: exactText(at, 12),
      ...outwards(value, DECIMAL_DIGITS.double),
      brief: intervalText(outwards(value, BRIEF_DIGITS), result.sound),
    })),
    threshold,
    isSound: result.sound,
    hasOtherStarts: (space?.initialStates ?? 1) > 1,
    reason: result.reason,
  };
}
