import { expect, test } from 'vitest';
import { nameLines } from './name-lines.ts';

const wide = Object.fromEntries(Array.from({ length: 8 }, (_, index) => [`v${index}`, '0']));

test('short names are whole', () => {
  expect(
    nameLines([
      { x: '0', y: '0' },
      { x: '0', y: '1' },
    ]),
  ).toEqual([['x=0, y=0'], ['x=0, y=1']]);
});

test('long names keep what tells the states apart', () => {
  expect(nameLines([wide, { ...wide, v7: '1' }])).toEqual([['v7=0, …'], ['v7=1, …']]);
});

test('a long name alone is wrapped', () => {
  expect(nameLines([wide])).toEqual([['v0=0, v1=0, v2=0, v3=0, v4=0', 'v5=0, v6=0, v7=0']]);
});
