import { toFloat } from '@pincer/numeric';
import { isSoundWay } from '../../text/naming.ts';
import type { Subject } from '../check/subject.ts';

/** The bounds of some states, rounded outwards to doubles. Both are NaN for a state that has none. */
export interface Values {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** The value that gets the deepest shade. */
  readonly top: number;
  readonly isSound: boolean;
  readonly isReward: boolean;
  /** Whether the run names no states that the graph alone decides. */
  readonly lacksClasses?: boolean;
}

function boundsAt(
  subject: Subject,
  states: readonly number[],
  sweep?: number,
): Pick<Values, 'lower' | 'upper'> {
  const bounds = states.map((state) => subject.boundsOf(state, sweep));
  return {
    lower: Float64Array.from(bounds, (it) => (it ? toFloat(it.lower, 'down') : NaN)),
    upper: Float64Array.from(bounds, (it) => (it ? toFloat(it.upper, 'up') : NaN)),
  };
}

export function valuesOf(subject: Subject, states: readonly number[], sweep = Infinity): Values {
  const shown = boundsAt(subject, states, sweep);
  const isSound = isSoundWay(subject.context.way);
  const lacksClasses = subject.analysis && !subject.analysis.problem;
  if (subject.analysis?.quantity !== 'reward')
    return { ...shown, top: 1, isSound, isReward: false, lacksClasses };
  // The scale of rewards comes from the latest bounds, so that it stands still while the sweeps are played. It
  // leaves out upper bounds, which can be vast in a state that did not matter to the result.
  const { lower } = sweep === Infinity ? shown : boundsAt(subject, states);
  const most = lower.reduce((most, value) => (Number.isFinite(value) ? Math.max(most, value) : most), 0);
  return { ...shown, top: most > 0 ? roundAbove(most) : 1, isSound, isReward: true, lacksClasses };
}

function roundAbove(value: number): number {
  const unit = 10 ** Math.floor(Math.log10(value));
  const steps = [1, 1.2, 1.6, 2, 3, 4, 5, 6, 8, 10];
  const top = Number(((steps.find((step) => step * unit >= value) ?? 10) * unit).toPrecision(2));
  return top > 0 && Number.isFinite(top) ? top : value;
}
