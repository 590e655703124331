import { abridged, DECIMAL_COMMA } from '@pincer/language';
import { ArithmeticError, Interval, Rational } from '@pincer/numeric';
import type { Judgement, Tolerance } from '@pincer/sheet';
import { FaultyExercise, RIGHT, Undecided, wrong } from '../rulings.ts';
import { describeValue, intervalOf } from '../values.ts';
import type { Kind, TaskOf } from './kind.ts';
import type { Examiner, Finding } from '../examiner.ts';

const LONGEST = { number: 1000, bits: 1 << 14 };

/** A decimal, a quotient of two, a percentage or infinity. A comma is a point only where it cannot group thousands. */
export function readNumber(written: string): Rational | undefined {
  const text = written.trim().replaceAll('−', '-').replace(/^\+/, '').toLowerCase();
  if (['inf', 'infinity', '∞'].includes(text)) return Rational.INFINITY;
  const parts = text.replace(/%$/, '').split('/');
  if (text.length > LONGEST.number || parts.length > 2) return undefined;
  try {
    const [top, bottom] = [...parts, '1'].map((part) =>
      Rational.parse(part.trim().replace(/^(-?0),(?=\d)|^(-?\d+),(?!\d{3}$)(?=\d)/, '$1$2.')),
    );
    if (!top?.isFinite || !bottom?.isFinite || Math.max(top.bits, bottom.bits) > LONGEST.bits)
      return undefined;
    return top.divide(bottom).divide(Rational.of(text.endsWith('%') ? 100 : 1));
  } catch (error) {
    if (error instanceof ArithmeticError) return undefined;
    throw error;
  }
}

/** The true values v for which the answer a is right: |a − v| ≤ t, or ≤ t · |v| with t below 1. */
function vindicating(answer: Rational, { amount, isRelative }: Tolerance): Interval {
  const t = Rational.parse(amount) as Rational;
  if (!answer.isFinite) return Interval.exactly(answer);
  const [one, other] = isRelative
    ? [answer.divide(Rational.ONE.add(t)), answer.divide(Rational.ONE.subtract(t))]
    : [answer.subtract(t), answer.add(t)];
  return Interval.between(one.min(other), one.max(other));
}

function compared(wanted: Interval, { result }: Finding): Judgement | undefined {
  const value = intervalOf(result);
  if (wanted.contains(value.lower) && wanted.contains(value.upper)) return RIGHT;
  if (value.satisfies('>', wanted)) return wrong('The value is higher than that.');
  return value.satisfies('<', wanted) ? wrong('The value is lower than that.') : undefined;
}

async function findingOf({ setup, property }: TaskOf<'number'>, examiner: Examiner): Promise<Finding> {
  const finding = await examiner.know({ ...setup, property });
  if (finding.result.verdict) throw new FaultyExercise('this property has a verdict, and no number');
  return finding;
}

export const number: Kind<TaskOf<'number'>> = {
  async judge(task, text, examiner) {
    const answer = readNumber(text);
    if (!answer) {
      const advice = /\d,\d/.test(text)
        ? DECIMAL_COMMA
        : 'write a decimal such as 0.25, or a fraction such as 1/4';
      return wrong(`'${abridged(text.trim(), 40)}' is not a number; ${advice}.`);
    }
    const wanted = vindicating(answer, task.tolerance);
    const first = compared(wanted, await findingOf(task, examiner));
    const exact = first ? undefined : await examiner.knowExactly({ ...task.setup, property: task.property });
    const judgement = first ?? (exact && compared(wanted, exact));
    if (!judgement) throw new Undecided('The bounds on the value lie on both sides of the tolerance.');
    return judgement;
  },

  async solve(task, examiner) {
    const bounded = await findingOf(task, examiner);
    const { result } = (await examiner.knowExactly({ ...task.setup, property: task.property })) ?? bounded;
    const isShort = result.exact !== undefined && result.exact.length <= LONGEST.number;
    return { answer: (isShort && result.exact) || result.lower, summary: describeValue(result) };
  },
};
