import fc from 'fast-check';
import { expect, it } from 'vitest';
import { BITS, Phrases } from './phrases.ts';

const key = fc.oneof(
  fc.double({ noNaN: true }).map((value) => value + 0),
  fc.integer({ min: -3, max: 3 }).map((value) => value << BITS),
);

it('gives the texts of the keys, though they displace each other or are too long to keep', () =>
  fc.assert(
    fc.property(
      fc.array(fc.array(fc.tuple(key, key), { maxLength: 8 })),
      fc.constantFrom(0, 1, 7, 20_001),
      (blocks, padding) => {
        const spell = (number) => `${number}${' '.repeat(padding)}`;
        let lines = [];
        const columns = [0, 1].map((column) => ({
          keys: (into) => into.set(lines.map((line) => line[column])),
          spell,
        }));
        const phrases = new Phrases(columns, 8);
        for (lines of blocks)
          expect(new TextDecoder().decode(phrases.block(lines.length))).toBe(
            lines.flat().map(spell).join(''),
          );
      },
    ),
  ));
