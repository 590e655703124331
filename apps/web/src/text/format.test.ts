import { Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { exactText, intervalText, outwards, rationalOf } from './format.ts';

const fractions = fc
  .tuple(fc.bigInt({ min: 0n, max: 10n ** 30n }), fc.bigInt({ min: 1n, max: 10n ** 30n }))
  .map(([top, bottom]) => Rational.of(top, bottom));

test('a printed interval holds the value, however few its digits', () => {
  fc.assert(
    fc.property(fractions, fc.integer({ min: 1, max: 21 }), (value, digits) => {
      const { lower, upper } = outwards(Interval.exactly(value), digits);
      expect(Interval.between(rationalOf(lower), rationalOf(upper)).contains(value)).toBe(true);
    }),
  );
});

test('a number is written exactly, or says that it is not', () => {
  fc.assert(
    fc.property(fractions, (value) => {
      const text = exactText(value);
      expect(text.startsWith('≈') || rationalOf(text).equals(value)).toBe(true);
    }),
  );
  const texts = ['1/3', '0.1', '499999/1000000', 'infinity'].map((text) => exactText(rationalOf(text)));
  expect(texts).toEqual(['1/3', '0.1', '0.499999', '∞']);
});

test('unsafe numbers are marked', () => {
  expect(intervalText({ lower: '1', upper: 'infinity' }, true)).toBe('[1, ∞]');
  expect(intervalText({ lower: '0.5', upper: '0.5' }, false)).toBe('≈ 0.5');
});
