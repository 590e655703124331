import type { Curve } from '@pincer/checker';
import { hasTime } from '@pincer/language';
import { DECIMAL_DIGITS, Rational, toDecimal } from '@pincer/numeric';
import { exactText, intervalText, outwards, type Printed } from '../../text/format.ts';
import { QUICK } from '../../work/limits.ts';
import { answered, type Advice } from '../check/answer.ts';
import { checkOne } from '../check/single.ts';
import { propertyAt, settingsOf, taskOf, type FurtherRun, type Job } from '../check/task.ts';
import { boundByBound } from './bound-by-bound.ts';
import { adviceOn, asking, operatorOf, withMovingMoment, type Operator } from './operator.ts';

const POINTS = 101;
const BRIEF_DIGITS = 7;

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
  /** Otherwise each point has had a check of its own, and holds for all initial states. */
  readonly isOneRun: boolean;
  readonly hasOtherStarts: boolean;
  /** Why the band may be wider than was asked for. */
  readonly reason?: string;
}

/** Decimals keep a column in visible order, so a fraction is only for a bound that has none. */
function momentText(at: Rational): string {
  const decimal = toDecimal(at, 'nearest', BRIEF_DIGITS);
  return Rational.parse(decimal)?.equals(at) ? decimal : exactText(at);
}

/** Checks a property for its values at all the bounds up to its own. */
export async function timelineOf(
  { work, property, isPartial, timeout }: FurtherRun,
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

  const settings = settingsOf(work, { partial: isPartial, reduce: !isPartial, ...(timeout && { timeout }) });
  // The threshold is left out, as it would end the run while the band is still wide.
  const outcome = answered(
    await checkOne(asking(task, withMovingMoment), { ...settings, curvePoints: POINTS }, job),
  );
  job.signal.throwIfAborted();
  const { result, space } = outcome;
  const isOneRun = (outcome.curve?.points.length ?? 0) > 1;
  const isQuick = result.states <= QUICK.states && result.status !== 'timeout';
  const curve = isOneRun
    ? outcome.curve
    : isQuick
      ? await boundByBound(task, operator, settings, job)
      : undefined;
  if (!curve) {
    return {
      cause:
        'This run gives no values at earlier bounds, and checking each would take long. For that, make the bound an open constant and give it a range under Experiments.',
    };
  }
  if (curve.points.length < 2)
    return { cause: 'This bound has no room to grow. Give it some, as in', example: 'P=? [ F<=10 … ]' };
  return {
    measure: curve.measure,
    quantity: operator.kind,
    points: curve.points.map(({ at, value }) => ({
      at: at.toString(),
      briefAt: momentText(at),
      ...outwards(value, DECIMAL_DIGITS.double),
      brief: intervalText(outwards(value, BRIEF_DIGITS), result.sound),
    })),
    threshold,
    isSound: result.sound,
    isOneRun,
    hasOtherStarts: (space?.initialStates ?? 1) > 1,
    reason: result.reason,
  };
}
