import { expect, it } from 'vitest';
import { jani } from '../jani/model.fixture.ts';
import { parse } from '../project.fixture.ts';

const MODEL = 'dtmc module m s : [0..1]; [] true -> true; endmodule';
const commentsOf = (text: string) => parse(MODEL, text).properties.map(({ comment }) => comment);

it.each([
  ['// One\r\n// Two\r\nP=? [ F s=1 ]', ['One\nTwo']],
  ['// A heading\n\ns=1', [undefined]],
  ['s=0; // First\ns=1 // Second', ['First', 'Second']],
  ['// Above\n"a": s=0 // Behind\n// Next\ns=1;', ['Above\nBehind', 'Next']],
  ['/**\n * A block\n */\ns=0; s=1; /* Last */', ['A block', 'Last']],
  ['const k = 1; // Of k\ns=k', [undefined]],
  ['// -----\n// Ruled\n// -----\ns=0', ['Ruled']],
  ['// Old\n// P=? [ F s=0 ]\n// New\ns=0', ['New']],
  ['// Faulty\nP=? [ F ];', ['Faulty']],
])('finds the comments of %j', (text, comments) => expect(commentsOf(text)).toEqual(comments));

it('takes the comment of a JANI property', () => {
  const properties = [
    { name: 'a', expression: true, comment: 'Why' },
    { name: 'b', expression: true, comment: 3 },
  ];
  expect(parse(jani({ properties })).properties.map(({ comment }) => comment)).toEqual(['Why', undefined]);
});
