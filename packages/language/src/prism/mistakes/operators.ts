import type { InputError } from '../../source.ts';
import type { Cursor } from '../cursor.ts';
import type { Token } from '../tokens.ts';
import { inserted, mendable, replaced, rewritten, shown, textOf } from './mending.ts';

/**
 * The error for a chain such as `0<=x<N`, which was just read. `signs` are its comparisons, and `isTight` says that
 * an operator around it binds more tightly than `&`.
 */
export function chainedComparison(
  cursor: Cursor,
  first: Token,
  signs: readonly Token[],
  isTight: boolean,
): InputError {
  const { tokens } = cursor;
  const last = cursor.peek(-1);
  const repeats = signs.slice(1).map((sign, before) => {
    const end = tokens.at(sign.index - 1);
    return inserted(` & ${textOf(cursor, tokens.at(signs[before].index + 1), end)}`, end.end);
  });
  const plain = textOf(cursor, first, last, repeats);
  const text = isTight ? `(${plain})` : plain;
  const form = shown(text);
  return mendable(
    cursor,
    `comparisons cannot be chained; write ${form}`,
    cursor.span(first, last),
    [replaced(text, first, last)],
    `Write ${form}`,
  );
}

/** The error for a name at the cursor that is followed by a question, if it is meant as P, R, S or T. */
export function misspeltOperator(cursor: Cursor): InputError | undefined {
  const token = cursor.peek();
  const [, early, letter, late] =
    /^(min|max)?_?(p|r|s|t|lra)(?:r|rob|robability|ew|eward)?_?(min|max)?$/.exec(token.image.toLowerCase()) ??
    [];
  if (!letter) {
    const message = `only P, R and S ask a question: write P=? [ … ] for a probability, S=? [ … ] for one in the long run, or R{"name"}=? [ … ] for an expected reward`;
    return cursor.peek(2).image === '?' ? mendable(cursor, message, cursor.span(token)) : undefined;
  }
  const word = letter.toUpperCase() + (early || late || '');
  return rewritten(cursor, `this operator is written ${word}, not ${token.image}`, word, token);
}

/** The error for what follows P, R, S or T in place of `=?` or a threshold, if its meaning shows. */
export function faultyQuestion(cursor: Cursor, word: string): InputError | undefined {
  const [token, next] = [cursor.peek(), cursor.peek(1)];
  const ask = `write ${word}=? to ask for the value`;
  const isEnclosed = ['(', '['].includes(token.image) && [')', ']'].includes(cursor.peek(2).image);
  const [name, last] = isEnclosed ? [next, cursor.peek(2)] : [token, token];
  const isAsked = /^(=|<=?|>=?|min|max)$/.test(cursor.tokens.at(last.index + 1).image);
  if (word[0] === 'R' && isAsked && (name.kind === 'quoted' || (isEnclosed && name.kind === 'name'))) {
    const form = `{"${cursor.named(name).name}"}`;
    return rewritten(cursor, `a reward is picked in braces, as in R${shown(form)}`, form, token, last);
  }
  if (token.image === '(')
    return mendable(cursor, `${ask}, with the path in square brackets: P=? [ F done ]`, cursor.span(token));
  if (token.image === '=>') return rewritten(cursor, "write '>=', not '=>'", '>=', token);
  if (token.image === '[')
    return mendable(cursor, `${ask}, or a threshold such as ${word}>=0.5`, cursor.span(token), [
      inserted('=?', cursor.peek(-1).end),
    ]);
  if (token.image === '?') return rewritten(cursor, ask, '=?', token, next.image === '=' ? next : token);
  if (token.image !== '=' || next.image === '<') return undefined;
  if (next.image === '[') return rewritten(cursor, ask, '=?', token);
  if (cursor.sees('=', '=', '?')) return rewritten(cursor, ask, '=', token, next);
  const value = cursor.peek(Number(next.image === '=') + 1);
  const isAlone = value.kind === 'number' && cursor.tokens.at(value.index + 1).image === '[';
  const sign = !isAlone
    ? undefined
    : /^0(\.0+)?$/.test(value.image)
      ? '<='
      : /^1(\.0+)?$/.test(value.image) && word[0] === 'P'
        ? '>='
        : undefined;
  const message = `a threshold takes <, <=, > or >=, not '='`;
  if (!sign)
    return mendable(
      cursor,
      `${message}; write for example ${word}>=0.5, or ${word}=? to ask for the value`,
      cursor.span(token),
    );
  return rewritten(
    cursor,
    `${message}; write ${word}${sign}${value.image}`,
    sign,
    token,
    cursor.tokens.at(value.index - 1),
  );
}

/** The error for a path that follows its question without brackets, or in others. */
export function missingBrackets(cursor: Cursor): InputError {
  const message = 'a path stands in square brackets, as in P=? [ F done ]';
  const first = cursor.peek();
  if (first.image !== '(' && first.image !== '{') return mendable(cursor, message, cursor.span(first));
  let [ahead, depth] = [1, 1];
  for (; depth > 0 && cursor.peek(ahead).kind !== 'end' && cursor.peek(ahead).image !== ';'; ahead++) {
    const { image } = cursor.peek(ahead);
    depth += Number(image === '(' || image === '{') - Number(image === ')' || image === '}');
  }
  const next = cursor.peek(ahead);
  const isWhole = depth === 0 && (next.kind === 'end' || next.image === ';' || cursor.startsLine(next));
  const edits = isWhole ? [replaced('[', first), replaced(']', cursor.peek(ahead - 1))] : [];
  return mendable(cursor, message, cursor.span(first), edits, 'Write square brackets');
}
