import { Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { stateKey } from './interpreter.ts';

const THIRD = Interval.exactly(Rational.of(1, 3));
const pairs = fc.array(fc.constantFrom(-1, 0, 1, 2, 25, 44, 254, 255, 256, 2 ** 16, THIRD), {
  minLength: 2,
  maxLength: 2,
});

it('gives two states one key just if they agree, after any number of other variables', () =>
  fc.assert(
    fc.property(fc.constantFrom(0, 4095, 4096), pairs, pairs, (padding, first, second) => {
      const keyOf = (cells) => {
        const state = [...Array(padding).fill(true), ...cells];
        return stateKey(state, [...state.keys()]);
      };
      expect(keyOf(first) === keyOf(second)).toBe(first.every((cell, index) => cell === second[index]));
    }),
    { numRuns: 2000 },
  ));

it('tells the values of Booleans apart', () => {
  const keys = [false, true].flatMap((a) => [false, true].map((b) => stateKey([a, b], [0, 1])));
  expect(new Set(keys).size).toBe(4);
});
