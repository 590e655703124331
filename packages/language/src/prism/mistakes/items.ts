import type { InputError } from '../../source.ts';
import type { Cursor } from '../cursor.ts';
import { seesAnyItem } from '../landmarks.ts';
import type { Token } from '../tokens.ts';
import { CONTINUOUS_TYPES } from '../vocabulary.ts';
import { typeMeant } from './habits.ts';
import { type Edit, inserted, mendable, replaced, rewritten, shown, textOf } from './mending.ts';
import { LenientUpdates } from './updates.ts';

/** Recognises a mistake from all the tokens of an item that cannot be read, up to its semicolon. */
export type Explanation = (cursor: Cursor, tokens: readonly Token[]) => InputError | undefined;

/** A longer item is generated, and no slip of the hand. */
const LONGEST_ITEM = 2000;

/** Tries an explanation on the item that starts at the token with the given index. */
export function explainItem(cursor: Cursor, start: number, explain: Explanation): InputError | undefined {
  const { index } = cursor;
  if (cursor.tokens.at(start).image === ';') return explain(cursor, [cursor.tokens.at(start)]);
  const isOver = () =>
    cursor.peek().kind === 'end' ||
    cursor.sees(';') ||
    (cursor.peek(-1).image !== ':' && seesAnyItem(cursor));
  for (cursor.index = start + 1; cursor.index - start < LONGEST_ITEM && !isOver();) cursor.take();
  const tokens = cursor.index - start < LONGEST_ITEM ? cursor.tokens.slice(start, cursor.index) : [];
  cursor.index = index;
  return tokens.length > 0 ? explain(cursor, tokens) : undefined;
}

const indexOf = (tokens: readonly Token[], image: string) =>
  tokens.findIndex((token) => token.image === image);

/** An error whose message ends with the tokens as the edits leave them. */
function mended(
  cursor: Cursor,
  message: string,
  at: Token,
  tokens: readonly Token[],
  edits: readonly Edit[],
): InputError {
  const form = shown(textOf(cursor, tokens[0], tokens[tokens.length - 1], edits));
  return mendable(cursor, `${message}: write ${form}`, cursor.span(at), edits, `Write ${form}`);
}

/** A command whose arrow is written in another way. */
const arrow: Explanation = (cursor, tokens) => {
  const message = "a command has '->' between its guard and its update";
  const prime = indexOf(tokens, "'");
  let depth = 0;
  const outside = tokens.slice(0, prime < 0 ? undefined : prime).filter(({ image }) => {
    depth += Number(image === '(') - Number(image === ')');
    return depth === 0;
  });
  const last = outside.findLast(({ image }) => image === '=>' || image === 'then');
  if (last) return rewritten(cursor, `${message}, not '${last.image}'`, '->', last);
  const dash = outside.findIndex(({ image }, index) => image === '-' && outside.at(index + 1)?.image === '>');
  if (dash >= 0)
    return rewritten(cursor, `${message}, without a space`, '->', outside[dash], outside[dash + 1]);
  return prime < 0
    ? undefined
    : mendable(cursor, `${message}, as in [] x=0 -> (x'=1);`, cursor.span(cursor.peek()));
};

const command: Explanation = (cursor, tokens) => {
  const at = indexOf(tokens, '->');
  if (at < 0) return arrow(cursor, tokens);
  const [before, sign] = [tokens[at - 1], tokens[at]];
  if (before.image === '-') return rewritten(cursor, "the arrow of a command is '->'", '->', before, sign);
  if (before.image === ']' || (before.image === '>' && at <= 3)) {
    return mendable(cursor, 'a command needs a guard; write true for always', cursor.span(sign), [
      inserted(' true', before.end),
    ]);
  }
  if (cursor.sees(',') && cursor.index < sign.index) {
    return rewritten(cursor, "the conditions of a guard are joined by '&'", ' &', cursor.peek());
  }
  const updates = tokens.slice(at + 1);
  if (
    cursor.sees(':') &&
    updates.at(2)?.image === "'" &&
    cursor.peek(-1).image === ')' &&
    indexOf(updates, ':') === cursor.index - sign.index - 1 &&
    cursor.peek(1).image !== '('
  ) {
    return mendable(
      cursor,
      `a ${cursor.factor} stands before its update, as in 0.5 : (x'=1)`,
      cursor.span(cursor.peek()),
    );
  }
  if (updates.length === 0) {
    return mendable(cursor, 'a command needs an update; write true for no change', cursor.span(sign), [
      inserted(' true', sign.end),
    ]);
  }
  if (cursor.index <= sign.index || indexOf(updates, '->') >= 0) return undefined;
  const reader = new LenientUpdates(updates, cursor.factor);
  const isPlain = reader.read();
  const { slip, edits } = reader;
  return isPlain && slip ? mended(cursor, slip.message, slip.token, updates, edits) : undefined;
};

/** `x : type init value`, from the name on. */
const variable: Explanation = (cursor, tokens) => {
  const [name, colon, type] = [tokens[0], tokens.at(1), tokens.at(2)];
  const token = cursor.peek();
  const mend = (message: string, ...edits: Edit[]) => mended(cursor, message, token, tokens, edits);
  if (!colon) return undefined;
  if (colon.image === '[' || colon.image === 'bool')
    return mend("a variable has ':' before its range", inserted(' :', name.end));
  if (colon.image === '=' && type?.image === '[')
    return mend("a variable has ':' before its range", replaced(':', colon));
  if (colon.image !== ':' || !type) return undefined;
  const meant = token.index === type.index && typeMeant(type.image);
  if (meant === 'double')
    return mendable(
      cursor,
      'a variable cannot be a real number; give it a range of integers, such as [0..5]',
      cursor.span(type),
    );
  if (meant) return mend(`this type is called ${meant}`, replaced(meant, type));
  const [dots, close] = [indexOf(tokens, '..'), indexOf(tokens, ']')];
  if (token.index === type.index && dots > 2 && close < 0 && indexOf(tokens, ')') < 0) {
    const init = indexOf(tokens, 'init');
    const last = tokens[(init < 0 ? tokens.length : init) - 1];
    return mend('a range stands in brackets', inserted('[', type.startOffset), inserted(']', last.end));
  }
  if (type.image === '[' && dots < 0 && close === 6 && [',', ':', '-'].includes(tokens[4].image)) {
    return mend("a range has '..' between its ends", {
      start: tokens[3].end,
      end: tokens[5].startOffset,
      text: '..',
    });
  }
  if (
    ['=', 'initial', 'initially'].includes(token.image) &&
    token.index === tokens.at(close < 0 ? 3 : close + 1)?.index
  ) {
    const edit = { start: cursor.peek(-1).end, end: cursor.peek(1).startOffset, text: ' init ' };
    return mend('an initial value follows init', edit);
  }
  return undefined;
};

export const explainInModule: Explanation = (cursor, tokens) => {
  const [first, second] = [tokens[0], tokens.at(1)];
  if (first.image === '[' || (first.image === '<' && [1, 2].includes(indexOf(tokens, '>'))))
    return command(cursor, tokens);
  const isCommand = indexOf(tokens, '->') > 0 || (indexOf(tokens, '=>') > 0 && indexOf(tokens, "'") > 0);
  if (isCommand && first.kind === 'name' && (second?.kind === 'name' || second?.image === 'true')) {
    return rewritten(
      cursor,
      `the action of a command stands in brackets, as [${shown(first.image)}]`,
      `[${first.image}]`,
      first,
    );
  }
  const semicolon = cursor.tokens.at(first.index - 1);
  if (
    !isCommand &&
    semicolon.image === ';' &&
    cursor.tokens.at(first.index - 2).image === ')' &&
    indexOf(tokens, "'") > indexOf(tokens, ':') &&
    indexOf(tokens, ':') > 0
  ) {
    return rewritten(
      cursor,
      "the branches of a command are joined by '+', and ';' follows the last",
      ' +',
      semicolon,
    );
  }
  if (first.image === '{')
    return mendable(cursor, 'a module takes no braces: it ends with endmodule', cursor.span(first));
  if (isCommand && second?.image !== ':' && first.image !== 'invariant') {
    const edits =
      indexOf(tokens, '[') < 0 && indexOf(tokens, ']') < 0 && /^[\w(!-]/.test(first.image)
        ? [inserted('[] ', first.startOffset)]
        : [];
    return mendable(
      cursor,
      "a command starts with [] or [action], as in [] x=0 -> (x'=1);",
      cursor.span(first),
      edits,
    );
  }
  if (typeMeant(first.image) && second?.kind === 'name') {
    const form = `${shown(second.image)} : ${typeMeant(first.image) === 'bool' ? 'bool init false' : '[0..5] init 0'};`;
    return mendable(
      cursor,
      `a variable has its name first and then its range, as in ${form}`,
      cursor.span(first, second),
    );
  }
  return first.kind === 'name' ? variable(cursor, tokens) : undefined;
};

export const explainInRewards: Explanation = (cursor) =>
  cursor.sees('->')
    ? rewritten(cursor, "a reward has ':' between its guard and its value", ':', cursor.peek())
    : undefined;

/** For a declaration of a model. */
export const explainOutside: Explanation = (cursor, tokens) => {
  const [first, second] = [tokens[0], tokens.at(1)];
  if (first.image === ';') return rewritten(cursor, "no ';' belongs here", '', first);
  const lower = first.image.toLowerCase();
  if (CONTINUOUS_TYPES.has(lower))
    return rewritten(cursor, `keywords are written in lower case: ${lower}`, lower, first);
  if (first.image === 'global') return tokens.length > 1 ? variable(cursor, tokens.slice(1)) : undefined;
  if (first.image === 'const' && cursor.sees(':', '=')) {
    return rewritten(cursor, "a constant gets its value with '='", '=', cursor.peek(), cursor.peek(1));
  }
  if (first.image === 'const' && (cursor.sees(',') || cursor.sees(':'))) {
    return mendable(
      cursor,
      'each constant is declared by itself, with its type first: const double p = 0.5;',
      cursor.span(cursor.peek()),
    );
  }
  if (
    (first.image === 'label' || first.image === 'formula') &&
    cursor.sees(':') &&
    cursor.index === first.index + 2
  ) {
    const last = cursor.peek(Number(cursor.peek(1).image === '='));
    return rewritten(cursor, `a ${first.image} gets its value with '='`, '=', cursor.peek(), last);
  }
  const type = typeMeant(first.image);
  if (type && second?.kind === 'name') {
    return rewritten(
      cursor,
      `a constant starts with const, as in const ${type} ${shown(second.image)}`,
      `const ${type}`,
      first,
    );
  }
  const at = cursor.span(first);
  if (first.image === '[' && indexOf(tokens, '->') > 0)
    return mendable(cursor, 'a command belongs between module and endmodule', at);
  if (first.kind !== 'name') return undefined;
  const name = shown(first.image);
  if (second?.image === ':')
    return mendable(
      cursor,
      `a variable belongs in a module, or starts with global, as in global ${name} : …`,
      at,
    );
  if (second?.image !== '=' || tokens.at(2)?.image === '?') return undefined;
  return mendable(
    cursor,
    `a constant starts with its type, as in const int ${name} = … or const double ${name} = …`,
    at,
  );
};

/** The error for a declaration that was read inside a module, with the edits that move it before the module. */
export function misplacedDeclaration(cursor: Cursor, first: Token, module: Token): InputError {
  const last = cursor.peek(-1);
  const { text } = cursor.lines;
  let start = first.startOffset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  const lineEnd = cursor.startsLine(first)
    ? /^[ \t]*(\r\n?|\n)/.exec(text.slice(last.end, last.end + 200))
    : null;
  const edits = [
    inserted(`${textOf(cursor, first, last)}\n`, module.startOffset),
    { start: lineEnd ? start : first.startOffset, end: last.end + (lineEnd?.[0].length ?? 0), text: '' },
  ];
  const message = `${first.image} cannot stand inside a module; move it before module or after endmodule`;
  return mendable(cursor, message, cursor.span(first), edits, 'Move it before the module');
}

/** After `..`, the third point of `[0...3]` would make a decimal of the upper end. */
export function refuseThreePoints(cursor: Cursor): void {
  const { image, startOffset } = cursor.peek();
  if (!image.startsWith('.') || !cursor.touches()) return;
  const edit = { start: cursor.peek(-1).startOffset, end: startOffset + 1, text: '..' };
  throw mendable(cursor, "write '..' with two points", cursor.lines.span(edit.start, edit.end), [edit]);
}
