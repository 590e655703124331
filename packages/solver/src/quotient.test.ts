import { Interval, Rational, toFloat } from '@pincer/numeric';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allocateBounds } from './bounds.ts';
import { setEnclosing } from './quotient.ts';

const integer = fc.oneof(
  fc.bigInt(1n, 1000n),
  fc.bigInt(1n, 2n ** 54n),
  fc
    .tuple(fc.oneof(fc.bigInt(2n, 56n), fc.bigInt(1000n, 1100n)), fc.bigInt(-2n, 2n))
    .map(([bits, off]) => 2n ** bits + off),
);

test('a fraction gets the doubles that rounding it down and up gives', () => {
  fc.assert(
    fc.property(integer, integer, fc.constantFrom(1, 1, 1, 3), (top, bottom, spread) => {
      const value = Rational.of(top, bottom);
      const number = Interval.between(value, value.multiply(Rational.of(spread)));
      const bounds = allocateBounds(1, 'double');
      setEnclosing(bounds, 0, number);
      expect([bounds.lower[0], bounds.upper[0]]).toEqual([
        toFloat(value, 'down'),
        toFloat(number.upper, 'up'),
      ]);
    }),
    { numRuns: 2000 },
  );
});
