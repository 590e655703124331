import { expect, test } from 'vitest';
import { csvOf } from './csv.ts';

test('a CSV cell is no formula, and a number stays one', () => {
  expect(csvOf([['=1+1', '+A1', ' @SUM(A1)', '-1+A1', '\tx']])).toBe(
    `'=1+1,'+A1,' @SUM(A1),'-1+A1,"'\tx"\r\n`,
  );
  expect(csvOf([['-0.5', '-1e-7', 'a,"b"', undefined, true]])).toBe('-0.5,-1e-7,"a,""b""",,true\r\n');
});
