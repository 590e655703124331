import { Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { rationalOf } from './format.ts';
import { digitsOfFraction, headline } from './headline.ts';

const tenTo = (power: number) => rationalOf(`1e${power}`);
const between = (lower: string, upper: string) => Interval.between(rationalOf(lower), rationalOf(upper));

/** Whether a number is what a reader takes the text to say. */
function isAsSaid(text: string, value: Rational): boolean {
  const within = (lower: Rational, upper: Rational) => Interval.between(lower, upper).contains(value);
  const cut = /^(-?)(\d+\.(\d*))…(?:e(-?\d+))?$/.exec(text);
  if (cut) {
    const [, sign, digits, decimals, power = '0'] = cut;
    const start = rationalOf(digits.replace('.', ''));
    const places = (sign ? value.negate() : value).divide(tenTo(Number(power) - decimals.length));
    return places.floor().equals(start);
  }
  if (text.includes('±')) {
    const [centre, radius] = text.split(' ± ').map(rationalOf);
    return within(centre.subtract(radius), centre.add(radius));
  }
  const [, lower = text, upper = text] = /^\[(.+), (.+)\]$/.exec(text) ?? [];
  return within(rationalOf(lower), rationalOf(upper));
}

const scaled = (top: fc.Arbitrary<number>, bottom: fc.Arbitrary<number>, least: number, most: number) =>
  fc
    .tuple(top, bottom, fc.integer({ min: least, max: most }))
    .map(([a, b, power]) => Rational.of(a, b).multiply(tenTo(power)));

/** Round numbers are frequent among them, as that is where digits turn over. */
const centres = scaled(
  fc.oneof(fc.integer({ min: -12, max: 12 }), fc.integer({ min: -1e9, max: 1e9 })),
  fc.oneof(fc.constantFrom(1, 2, 4, 8), fc.integer({ min: 1, max: 1e9 })),
  -30,
  30,
);
const margins = scaled(fc.nat(9), fc.constant(1), -25, 0);

test('a headline holds for every number in the interval', () => {
  fc.assert(
    fc.property(centres, margins, margins, (centre, below, above) => {
      const lower = centre.subtract(centre.abs().multiply(below));
      const upper = centre.add(centre.abs().multiply(above));
      const text = headline(Interval.between(lower, upper));
      for (const value of [lower, centre, upper]) expect(isAsSaid(text, value), text).toBe(true);
      const digits = digitsOfFraction(centre);
      expect(isAsSaid(digits, centre), digits).toBe(true);
    }),
    { numRuns: 2000 },
  );
});

test.each([
  ['1/6', '1/6', '1/6'],
  ['9/10', '9/10', '0.9'],
  ['0.16666662', '0.16666675', '0.166666…'],
  ['0.4999998', '0.5000003', '0.5 ± 3e-7'],
  ['0.49999999999', '0.5', '0.5 ± 1e-11'],
  ['0.5', '0.5000003', '0.500000…'],
  ['0.1239999', '0.1240001', '0.124 ± 1e-7'],
  ['9.999999', '10.000001', '10 ± 0.000001'],
  ['123456.1', '123459', '1.2345…e5'],
  ['1.23451e-9', '1.23459e-9', '1.2345…e-9'],
  ['-0.3333334', '-0.3333332', '-0.333333…'],
  ['0.2', '0.7', '[0.2, 0.7]'],
  ['0', '1e-9', '[0, 1e-9]'],
  ['3', 'infinity', '[3, ∞]'],
  ['infinity', 'infinity', '∞'],
  [
    '100000000000000000001/300000000000000000007',
    '100000000000000000001/300000000000000000007',
    '0.3333333…',
  ],
])('[%s, %s] is said as %s', (lower, upper, text) => {
  expect(headline(between(lower, upper))).toBe(text);
});
