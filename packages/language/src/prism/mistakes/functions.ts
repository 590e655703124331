import type { InputError } from '../../source.ts';
import type { Cursor } from '../cursor.ts';
import type { Token } from '../tokens.ts';
import { BUILTINS } from '../vocabulary.ts';
import { mendable, rewritten, shown, textOf } from './mending.ts';

const E = '2.718281828459045';
const grouped = (text: string) => (/^[\w.]+$/.test(text) ? text : `(${text})`);

/** What to write for a function of one argument that PRISM lacks. One that is only near to it gets no fix. */
const REWRITINGS = new Map<string, { write: (x: string) => string; isNear?: true }>([
  ['abs', { write: (x) => `max(${x}, -${grouped(x)})` }],
  ['sqrt', { write: (x) => `pow(${x}, 0.5)` }],
  ['cbrt', { write: (x) => `pow(${x}, 1/3)` }],
  ['log2', { write: (x) => `log(${x}, 2)` }],
  ['log10', { write: (x) => `log(${x}, 10)` }],
  ['ceiling', { write: (x) => `ceil(${x})` }],
  ['not', { write: (x) => `!(${x})` }],
  ['sign', { write: (x) => `(${grouped(x)}>0 ? 1 : ${grouped(x)}<0 ? -1 : 0)` }],
  ['exp', { write: (x) => `pow(${E}, ${x})`, isNear: true }],
  ['ln', { write: (x) => `log(${x}, ${E})`, isNear: true }],
]);

export function isForeignFunction(name: string): boolean {
  return REWRITINGS.has(name.toLowerCase()) && name.toLowerCase() !== 'not';
}

/** The error for a call that was just read, if it is of a function from elsewhere. `open` precedes its arguments. */
export function foreignCall(
  cursor: Cursor,
  name: Token,
  first: Token,
  open: Token,
  arity: number,
): InputError | undefined {
  const word = name.image.toLowerCase();
  const missing = `there is no function '${shown(name.image)}'`;
  const last = cursor.peek(-1);
  if (name.image === 'log' && arity === 1) {
    return mendable(cursor, 'log takes a number and a base, as in log(x, 2)', cursor.span(first, last));
  }
  if (BUILTINS.has(name.image)) return undefined;
  if (BUILTINS.has(word)) return rewritten(cursor, `${missing}; write ${word}`, word, name);
  if (word === 'if' || word === 'ite')
    return mendable(cursor, `${missing}; write c ? a : b`, cursor.span(first, last));
  if (/^(rand|random|uniform)/.test(word)) {
    return mendable(
      cursor,
      `${missing}; chance is written as branches, as in 0.5 : (x'=0) + 0.5 : (x'=1)`,
      cursor.span(first, last),
    );
  }
  const rewriting = arity === 1 && REWRITINGS.get(word);
  if (!rewriting) return undefined;
  const text = rewriting.write(textOf(cursor, cursor.tokens.at(open.index + 1), cursor.peek(-2)));
  if (rewriting.isNear)
    return mendable(cursor, `${missing}; ${shown(text)} comes near to it`, cursor.span(first, last));
  return rewritten(cursor, `${missing}; write ${shown(text)}`, text, first, last);
}
