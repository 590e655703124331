import { Rational } from '@pincer/numeric';
import { expect, test } from 'vitest';
import { pieceOf } from './piece.ts';

test.each([1, 16, 100])(
  'the weights of a piece of mean %i and its rest enclose 1, in either order',
  (mean) => {
    const { ticks, foreseeing, counting } = pieceOf(Rational.of(mean), 1e-3, 1);
    const totals = (side: 'lower' | 'upper', rest: number) =>
      [foreseeing, counting].map(({ weights, carries }) => {
        let total = Rational.ZERO;
        for (let tick = ticks; tick >= 0; tick--) {
          const carry = Rational.fromNumber(carries?.[side][tick] ?? 1);
          total = total.multiply(carry).add(Rational.fromNumber(weights[side][tick]));
        }
        return total.add(Rational.fromNumber(rest)).compare(Rational.ONE);
      });
    expect([totals('upper', 0), totals('upper', foreseeing.rest), totals('lower', 0)]).toEqual([
      [-1, -1],
      [1, 1],
      [-1, -1],
    ]);
    expect(counting.rest).toBeLessThan(2.1e-3);
  },
);
