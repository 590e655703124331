import { Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { orderBy, type Key } from './order.ts';

async function inOrder<T extends Key>(keys: readonly T[], isDescending: boolean): Promise<T[]> {
  return Array.from(await orderBy(keys.length, (row) => keys[row], isDescending), (row) => keys[row]);
}

/** Many of these share their nearest double, or have none but 0 or ∞. */
const number = fc.oneof(
  fc
    .tuple(
      fc.integer({ min: -2, max: 2 }),
      fc.integer({ min: -3, max: 3 }),
      fc.constantFrom(-2000, -70, -1, 2000),
    )
    .map(([thirds, units, exponent]) => Rational.of(thirds, 3).add(Rational.dyadic(BigInt(units), exponent))),
  fc.constant(Rational.INFINITY),
);

test('numbers are in their exact order, and equal ones stay as they were', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(number, { maxLength: 40, size: 'max' }),
      fc.boolean(),
      async (keys, isDescending) => {
        const expected = [...keys.keys()].sort((a, b) => keys[a].compare(keys[b]) * (isDescending ? -1 : 1));
        expect([...(await orderBy(keys.length, (row) => keys[row], isDescending))]).toEqual(expected);
      },
    ),
  ));

test('names follow numbers, and a row without a key is last either way', async () => {
  const [two, ten] = [Rational.of(2), Rational.of(10)];
  const keys = ['l10', undefined, ten, 'l2', two, 'false'];
  expect(await inOrder(keys, false)).toEqual([two, ten, 'false', 'l2', 'l10', undefined]);
  expect(await inOrder(keys, true)).toEqual(['l10', 'l2', 'false', ten, two, undefined]);
});
