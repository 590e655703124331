import { Interval, Rational } from '@pincer/numeric';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DIE } from '../../examples/examples.ts';
import { rationalOf } from '../../text/format.ts';
import { spellingOf } from './spelling.ts';

function spelt(text: string, value: Rational, constants = {}): string {
  return spellingOf({ ...DIE.work, model: { name: 'm', text }, constants })(Interval.exactly(value), 14);
}

test.each([
  ['1/3 : a + 2/3 : b', '1/3', '1/3'],
  ['1 / 2 : a', '1/2', '1/2'],
  ['0.5 : a', '1/2', '0.5'],
  ['0.25 : a + 1/3 : b', '1/4', '0.25'],
  ['2/6 : a', '1/3', '2/6'],
  ['p = 0.125; 1-p : a', '7/8', '0.875'],
  ['p = 1/8; 1-p : a', '7/8', '7/8'],
  ['0.1 : a', '1/3', '1/3'],
  ['// 1/2\n0.5 : a', '1/2', '0.5'],
  ['x1/2 + 0.1 + 1/0', '1/2', '0.5'],
])('in “%s”, %s is written %s', (text, value, written) => {
  expect(spelt(text, rationalOf(value))).toBe(written);
});

test('a constant is written as it was given', () => {
  expect(spelt('p : a', rationalOf('0.000001'), { p: '1e-6' })).toBe('1e-6');
});

test('whatever the text, what is written is the exact value or says that it is not', () => {
  const text = fc.string({ unit: fc.constantFrom(...'0123456789./e- '), maxLength: 30 });
  fc.assert(
    fc.property(
      text,
      fc.integer({ min: 1, max: 12 }),
      fc.integer({ min: 0, max: 40 }),
      (source, part, rest) => {
        const value = Rational.of(part, part + rest);
        const written = spelt(source, value);
        expect(written.startsWith('≈') || rationalOf(written).equals(value), written).toBe(true);
      },
    ),
    { numRuns: 500 },
  );
});
