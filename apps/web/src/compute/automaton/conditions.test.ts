import fc from 'fast-check';
import { expect, it } from 'vitest';
import { conditionText } from './conditions.ts';

const NAMES = ['a', 'b', 'c', 'd'];

it('writes a condition that holds of just the given letters', () =>
  fc.assert(
    fc.property(fc.uniqueArray(fc.nat(15), { minLength: 1 }), (letters) => {
      const clauses = conditionText(new Set(letters), NAMES).split(' | ');
      const holds = (letter) => (literal) =>
        literal === 'true' ||
        ((letter >> NAMES.indexOf(literal.at(-1))) & 1) === (literal[0] === '!' ? 0 : 1);
      const satisfying = [...Array(16).keys()].filter((letter) =>
        clauses.some((clause) => clause.split(' & ').every(holds(letter))),
      );
      expect(satisfying).toEqual(letters.toSorted((a, b) => a - b));
    }),
  ));

it('leaves out the atoms that do not matter', () => {
  expect(conditionText(new Set([0, 1, 2, 3]), ['a', 'b'])).toBe('true');
  expect(conditionText(new Set([0, 2]), ['x=1', '"b"'])).toBe('!(x=1)');
});
