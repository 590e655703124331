import { ArithmeticError, ImprecisionError, Interval, Rational } from '@pincer/numeric';
import type { Expression, Value } from '../expression.ts';
import type { Draw, Selection } from '../model.ts';
import { InputError, type Span } from '../source.ts';
import { massOf, MOST_VALUES } from './distributions.ts';
import { evaluate, type EvaluationContext } from './evaluate.ts';
import { applyOperator } from './operators.ts';

/** The value of an expression when the selected number is the given one. */
type Probe = (expression: Expression, number: Interval) => Value;

const TWO = Rational.of(2);
const ENDLESS = 'this selection must lie between two bounds, as in 1 ≤ v ∧ v ≤ 6';

/** Undefined where the expression has no value. */
function attempt(probe: Probe, expression: Expression, number: Interval): Value | undefined {
  try {
    return probe(expression, number);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Where a linear term is 0. One that has no value for some number has none, or is infinite, for all. */
function rootOf(probe: Probe, term: Expression): Rational[] {
  const [atZero, atOne] = [Interval.ZERO, Interval.ONE].map(
    (number) => attempt(probe, term, number) as Interval | undefined,
  );
  if (!atZero || !atOne) return [];
  if (!atZero.isExact || !atOne.isExact)
    throw new ArithmeticError('the bounds of a selection must be rational');
  const fall = atZero.lower.subtract(atOne.lower);
  return fall.sign === 0 ? [] : [atZero.lower.divide(fall)];
}

function ordered(points: readonly Rational[]): Rational[] {
  return points
    .toSorted((a, b) => a.compare(b))
    .filter((point, index, all) => index === 0 || !point.equals(all[index - 1]));
}

/** The points with the integers that lie between the first and the last. */
function withIntegers(points: readonly Rational[]): Rational[] {
  const [first, last] = [points[0].ceil().numerator, points[points.length - 1].floor().numerator];
  if (last - first > MOST_VALUES.uniform) {
    throw new ArithmeticError(`a selection is supported up to ${MOST_VALUES.uniform} values`);
  }
  const all = [...points];
  for (let integer = first; integer <= last; integer++) all.push(Rational.of(integer));
  return ordered(all);
}

const middle = (a: Rational, b: Rational) => a.add(b).divide(TWO);

/**
 * One number for each outcome of a selection. The condition is the same all the way between two neighbouring points
 * at which it may change, so those points and one number between each two stand for all the reals.
 */
function selectable(
  { operands: [condition, ...terms], rounds, rounding }: Selection,
  probe: Probe,
): Rational[] {
  const roots = ordered(terms.flatMap((term) => rootOf(probe, term)));
  const [least, most] = [roots.at(0) ?? Rational.ZERO, roots.at(-1) ?? Rational.ZERO];
  const [below, above] = [least.subtract(Rational.ONE), most.add(Rational.ONE)];
  const holds = (number: Rational) => probe(condition, Interval.exactly(number)) === true;
  // Beyond the roots only a rounding can change the condition, and then all the numbers there are tried at once.
  const tails = [
    Interval.between(Rational.INFINITY.negate(), below),
    Interval.between(above, Rational.INFINITY),
  ];
  const isEndless = rounds
    ? tails.some((tail) => attempt(probe, condition, tail) !== false)
    : [below, above].some(holds);
  if (isEndless) throw new ArithmeticError(ENDLESS);

  const points = rounds ? withIntegers([below, ...roots, above]) : roots;
  const numbers = points.flatMap((point, index) => {
    const own = holds(point) ? [point] : [];
    const next = points.at(index + 1);
    if (!next || !holds(middle(point, next))) return own;
    if (!rounding)
      throw new ArithmeticError(
        'this selects among infinitely many numbers; "trc" around it selects an integer',
      );
    const cuts = withIntegers([point, next]);
    return [
      ...own,
      ...cuts
        .slice(1)
        .flatMap((cut, before) => [middle(cuts[before], cut), cut])
        .slice(0, -1),
    ];
  });
  if (numbers.length === 0) throw new ArithmeticError('no number satisfies the condition of this selection');
  if (!rounding) return numbers;
  // An integer is its own rounding, so it stands for all the numbers that round to it.
  return ordered(
    numbers.map((number) => (applyOperator(rounding, 'int', [Interval.exactly(number)]) as Interval).lower),
  );
}

/** The values that a draw may give its target, each with its probability, which for a selection is 1. */
export function outcomesOf(
  draw: Draw,
  target: number,
  read: (variable: number) => Value,
  context: EvaluationContext,
  at: Span,
): { value: Interval; probability: Interval }[] {
  if (!evaluate(draw.isNeeded, read, context)) return [{ value: Interval.ZERO, probability: Interval.ONE }];
  try {
    if (draw.kind === 'sample') {
      const parameters = draw.operands.map((operand) => evaluate(operand, read, context) as Interval);
      return massOf(draw.distribution, parameters, draw.enclosureBits);
    }
    // A term that is infinite has no root to find, though it may change its sign.
    const finite: EvaluationContext = {
      variables: context.variables,
      onInfinity() {
        throw new ArithmeticError('the condition of this selection divides by zero');
      },
    };
    const probe: Probe = (expression, number) =>
      evaluate(expression, (variable) => (variable === target ? number : read(variable)), finite);
    return selectable(draw, probe).map((number) => ({
      value: Interval.exactly(number),
      probability: Interval.ONE,
    }));
  } catch (error) {
    if (!(error instanceof ArithmeticError)) throw error;
    throw InputError.of('distribution', error.message, at, {
      isImprecise: error instanceof ImprecisionError,
    });
  }
}
