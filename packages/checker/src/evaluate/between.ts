import type { Mask } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import type { Answer } from '../answer/answer.ts';
import type { Threshold } from './shape.ts';
import { TRUE, truthOf, UNKNOWN } from '../answer/truth.ts';

/** Solving more finely pays if that could remove this part of the width. */
const WORTHWHILE = Rational.of(1, 10);

/** The answer with the value `ceiling` in some states. */
export function raised(answer: Answer, where: Mask, ceiling: Rational, threshold?: Threshold): Answer {
  const value = Interval.exactly(ceiling);
  const truth = threshold && truthOf(value.satisfies(threshold.relation, Interval.exactly(threshold.value)));
  return {
    ...answer,
    numbers: (state) => (where[state] ? value : answer.numbers(state)),
    truths: answer.truths?.map((own, state) => (where[state] ? (truth ?? UNKNOWN) : own)),
  };
}

/** The answer to an operator whose value lies between those of two others. */
export function between(least: Answer, most: Answer, threshold?: Threshold): Answer {
  const numbers = (state: number): Interval =>
    Interval.between(least.numbers(state).lower, most.numbers(state).upper);
  const truths = least.truths?.map((truth, state) => {
    // Between two values that differ from the threshold there may be one that equals it.
    const mayCross =
      threshold?.relation === (truth === TRUE ? '!=' : '=') && numbers(state).contains(threshold.value);
    return truth === most.truths?.[state] && !mayCross ? truth : UNKNOWN;
  });
  return { numbers, truths, hasSlack: least.hasSlack || most.hasSlack };
}

/** Whether the two answers' own widths matter in some state, beside the gap between them. */
export function isLoose(least: Answer, most: Answer, states: Uint32Array): boolean {
  return states.some((state) => {
    const [low, high] = [least.numbers(state), most.numbers(state)];
    if (!high.upper.isFinite || !low.upper.isFinite) return false;
    const own = low.upper.subtract(low.lower).add(high.upper.subtract(high.lower));
    return own.compare(high.upper.subtract(low.lower).multiply(WORTHWHILE)) > 0;
  });
}
