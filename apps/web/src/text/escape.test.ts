import { expect, test } from 'vitest';
import { csvOf, dotString, xmlText } from './escape.ts';

test('text cannot become XML', () => {
  expect(xmlText('<a b="c">&\u0001γ𝛾')).toBe('&#60;a b=&#34;c&#34;&#62;&#38; γ𝛾');
});

test('text cannot leave a DOT string', () => {
  expect(dotString('a"]; b\\', '\\N&lt;\n')).toBe('"a\\"]; b\\\\\\n\\\\N&amp;lt; "');
});

test('a CSV cell is no formula, and a number stays one', () => {
  expect(csvOf([['=1+1', '+A1', ' @SUM(A1)', '-1+A1', '\tx']])).toBe(
    `'=1+1,'+A1,' @SUM(A1),'-1+A1,"'\tx"\r\n`,
  );
  expect(csvOf([['-0.5', '-1e-7', 'a,"b"', undefined, true]])).toBe('-0.5,-1e-7,"a,""b""",,true\r\n');
});
