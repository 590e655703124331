import { InputError } from '../source.ts';
import type { PropertySyntax } from '../syntax/declaration.ts';
import { commentOf } from './comments.ts';
import type { Cursor } from './cursor.ts';
import { INFIX } from './expressions.ts';
import { rewritten, shown } from './mistakes/mending.ts';
import { QueryReader, seesQuery } from './queries.ts';
import type { Token } from './tokens.ts';
import { DEFINITION_KEYWORDS } from './vocabulary.ts';

const OPENING = ['(', '[', '{'];
const CLOSING = [')', ']', '}'];
/** At the start of a line, these still belong to the property before. */
const CONTINUING = [...CLOSING, '[', '{', ',', ':', '->', '||', 'U', 'W'];

function seesName(cursor: Cursor): boolean {
  return cursor.peek().kind === 'quoted' && cursor.peek(1).image === ':';
}

function isOperand({ kind, image }: Token): boolean {
  return kind === 'name' || kind === 'number' || kind === 'quoted' || image === 'true' || image === 'false';
}

/** Whether a property may end before the cursor although no semicolon says so. */
function seesNextProperty(cursor: Cursor): boolean {
  const token = cursor.peek();
  if (token.kind === 'end' || DEFINITION_KEYWORDS.includes(token.image)) return true;
  return (
    seesName(cursor) || seesQuery(cursor) || (cursor.startsLine(token) && !CONTINUING.includes(token.image))
  );
}

/**
 * Moves from the start of a faulty property to its likely end, so that the next keeps its number. Within an
 * open bracket, an operator that starts a line and is not indented is taken to start the next property.
 */
function skipProperty(cursor: Cursor, faultIndex: number): void {
  const { column } = cursor.span(cursor.peek());
  if (seesName(cursor)) cursor.index += 2;
  else if (cursor.sees(';')) return;
  for (let depth = 0, isFirst = true; ; isFirst = false) {
    const [last, token] = [cursor.peek(-1), cursor.peek()];
    if (token.kind === 'end' || token.image === ';') return;
    if (!isFirst && cursor.startsLine(token)) {
      if (seesName(cursor) || DEFINITION_KEYWORDS.includes(token.image)) return;
      const isComplete = depth <= 0 && !INFIX.has(last.image) && token.index >= faultIndex;
      if (isComplete && (isOperand(token) || token.image === '(' || token.image === '!' || seesQuery(cursor)))
        return;
      if (depth > 0 && seesQuery(cursor) && cursor.span(token).column <= column) return;
    }
    depth += Number(OPENING.includes(token.image)) - Number(CLOSING.includes(token.image));
    cursor.take();
  }
}

/** The tokens up to the cursor as they were written, on one line and without comments. */
function textFrom(cursor: Cursor, start: number): string {
  return cursor.tokens
    .slice(start, cursor.index)
    .map(({ startOffset, end }, index, all) => {
      const gap = index > 0 && all[index - 1].end < startOffset ? ' ' : '';
      return gap + cursor.lines.text.slice(startOffset, end);
    })
    .join('');
}

/** Reads the property at the cursor, up to its semicolon. A faulty one is returned with its errors. */
export function readProperty(cursor: Cursor): PropertySyntax {
  const first = cursor.peek();
  const name = seesName(cursor) ? cursor.named(first).name : undefined;
  if (name !== undefined) cursor.index += 2;
  const start = cursor.index;
  try {
    if (first.kind === 'name' && cursor.peek(1).image === ':') {
      throw rewritten(
        cursor,
        `the name of a property is written in double quotes, as "${shown(first.image)}"`,
        `"${first.image}"`,
        first,
      );
    }
    const value = new QueryReader(cursor).read();
    if (!cursor.sees(';') && !seesNextProperty(cursor)) throw cursor.unexpected('the end of the property');
    const comment = commentOf(cursor, first.index);
    return {
      name,
      comment,
      text: textFrom(cursor, start),
      value,
      diagnostics: [],
      at: cursor.spanFrom(first),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const faultIndex = cursor.index;
    cursor.index = first.index;
    skipProperty(cursor, faultIndex);
    const at = cursor.spanFrom(first);
    const ranOver = faultIndex > cursor.index;
    const { diagnostics } = ranOver ? InputError.of('syntax', 'this property is not complete', at) : error;
    return { name, comment: commentOf(cursor, first.index), text: textFrom(cursor, start), diagnostics, at };
  }
}
