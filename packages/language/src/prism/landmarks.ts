import type { Cursor } from './cursor.ts';
import { seesQuery } from './queries.ts';
import { DEFINITION_KEYWORDS, MODEL_TYPES } from './vocabulary.ts';

const DECLARATION_KEYWORDS = new Set([
  ...MODEL_TYPES.keys(),
  ...DEFINITION_KEYWORDS,
  'global',
  'module',
  'rewards',
  'system',
  'init',
]);

/** A keyword before a colon is a variable with a bad name, and `init` may be part of a variable. */
export function seesDeclaration(cursor: Cursor): boolean {
  const token = cursor.peek();
  if (!DECLARATION_KEYWORDS.has(token.image) || cursor.peek(1).image === ':') return false;
  return cursor.startsLine(token) || cursor.peek(-1).image === ';' || cursor.peek(-1).image.startsWith('end');
}

export function seesModuleItem(cursor: Cursor): boolean {
  const isVariable =
    cursor.peek().kind === 'name' &&
    /^: ?(\[|bool|int|clock)$/.test(cursor.peek(1).image + cursor.peek(2).image);
  const isCommand = cursor.sees('[') || cursor.seesRacingAction();
  return (isVariable || isCommand || cursor.sees('invariant')) && cursor.startsLine(cursor.peek());
}

export function seesAnyItem(cursor: Cursor): boolean {
  if (cursor.sees('endmodule') || cursor.sees('endrewards')) return true;
  const isProperty =
    (seesQuery(cursor) || cursor.peek().kind === 'quoted') && cursor.startsLine(cursor.peek());
  return isProperty || seesDeclaration(cursor) || seesModuleItem(cursor);
}

/** How many tokens at the cursor are a closing keyword written in another way, such as `end module`; or 0. */
export function misspeltCloser(cursor: Cursor, closer: string): number {
  const [token, next] = [cursor.peek(), cursor.peek(1)];
  if (token.kind !== 'name' || !/^end/i.test(token.image)) return 0;
  const isCloser = (text: string) =>
    [closer, closer.replace(/s$/, '')].includes(text.toLowerCase().replace('_', ''));
  const isLastOnLine = next.kind === 'end' || cursor.startsLine(next);
  if (!isLastOnLine && isCloser(token.image + next.image)) return 2;
  const isAlone = isLastOnLine && next.image !== ':' && token.image.toLowerCase() === 'end';
  return isAlone || (isCloser(token.image) && next.image !== ':') ? 1 : 0;
}

/** Whether a declaration at the cursor stands inside a module, and not after one that lacks its `endmodule`. */
export function seesMisplaced(cursor: Cursor): boolean {
  if (!seesDeclaration(cursor) || cursor.sees('module') || cursor.sees('init')) return false;
  let ahead = 1;
  while (!['', 'module', 'endmodule'].includes(cursor.peek(ahead).image)) ahead++;
  return cursor.peek(ahead).image === 'endmodule' || cursor.peek(ahead - 1).image === 'end';
}
