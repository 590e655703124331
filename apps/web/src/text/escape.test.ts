import { expect, test } from 'vitest';
import { dotString, xmlText } from './escape.ts';

test('text cannot become XML', () => {
  expect(xmlText('<a b="c">&\u0001γ𝛾')).toBe('&#60;a b=&#34;c&#34;&#62;&#38; γ𝛾');
});

test('text cannot leave a DOT string', () => {
  expect(dotString('a"]; b\\', '\\N&lt;\n')).toBe('"a\\"]; b\\\\\\n\\\\N&amp;lt; "');
});
