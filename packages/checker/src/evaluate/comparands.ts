import { InputError, type Expression } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import { literal, operation, type StateSpace } from '@pincer/statespace';

/** The value of a number that is compared with a result, where a non-zero number over 0 is ±∞ and no error. */
export function comparand(space: StateSpace, expression: Expression, state: number): Interval {
  try {
    return space.evaluate(expression, state) as Interval;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const { at } = expression;
    const sign = [1, -1].find((top) => {
      const infinity = operation('divide', 'real', [literal(top, at), literal(0, at)], at);
      return space.evaluate(operation('=', 'bool', [expression, infinity], at), state);
    });
    if (sign === undefined) throw error;
    return Interval.exactly(Rational.INFINITY.multiply(Rational.of(sign)));
  }
}
