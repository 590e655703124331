import { Rational, toDecimal } from '@pincer/numeric';
import type { InputError } from '../../source.ts';
import { DECIMAL_COMMA } from '../../text/wording.ts';
import type { Cursor } from '../cursor.ts';
import { MODEL_KEYWORDS } from '../vocabulary.ts';
import { inserted, mendable, rewritten, shown } from './mending.ts';

/** Recognises one kind of mistake from the tokens around the one that cannot be read. */
type Habit = (cursor: Cursor) => InputError | undefined;

/** Two signs that are one operator in other languages. */
const PAIRS = new Map([
  ['==', '='],
  ['&&', '&'],
  ['=<', '<='],
  ['<>', '!='],
  ['/=', '!='],
  ['~=', '!='],
  ['**', '^'],
]);

const WORDS = new Map([
  ['and', '&'],
  ['or', '|'],
  ['implies', '=>'],
  ['iff', '<=>'],
]);

const TYPES = new Map([
  ...['int', 'integer', 'long', 'nat'].map((word) => [word, 'int'] as const),
  ...['double', 'float', 'real', 'decimal'].map((word) => [word, 'double'] as const),
  ...['bool', 'boolean'].map((word) => [word, 'bool'] as const),
]);

const PATHS = new Map([
  ['f', 'F'],
  ['eventually', 'F'],
  ['finally', 'F'],
  ['g', 'G'],
  ['always', 'G'],
  ['globally', 'G'],
  ['next', 'X'],
]);

export function typeMeant(word: string): string | undefined {
  return TYPES.get(word.toLowerCase());
}

const plain = (cursor: Cursor, message: string) => mendable(cursor, message, cursor.span(cursor.peek()));

const signs: Habit = (cursor) => {
  const token = cursor.peek();
  if (token.image === '||') return rewritten(cursor, "write '|' once, not twice", '|', token);
  // Where a path starts, this is the diamond of temporal logic.
  if (cursor.sees('<', '>') && cursor.peek(-1).image === '[') {
    return rewritten(cursor, "write 'F' for eventually, not '<>'", 'F ', token, cursor.peek(1));
  }
  // At the start of a line it is a command with rates.
  if (cursor.seesRacingAction() && cursor.startsLine(token)) return undefined;
  for (const ahead of [-1, 0]) {
    const [first, second] = [cursor.peek(ahead), cursor.peek(ahead + 1)];
    const written = first.image + second.image;
    if (['<=', '>=', '!='].includes(written)) {
      return rewritten(cursor, `write '${written}' without a space`, written, first, second);
    }
    const sign = (cursor.touches(ahead + 1) || written === '=<') && PAIRS.get(written);
    if (!sign) continue;
    const message =
      written === sign + sign ? `write '${sign}' once, not twice` : `write '${sign}', not '${written}'`;
    return rewritten(cursor, message, sign, first, second);
  }
  return undefined;
};

const words: Habit = (cursor) => {
  const [before, token] = [cursor.peek(-1), cursor.peek()];
  const word = token.image.toLowerCase();
  const sign = WORDS.get(word);
  if (sign) return rewritten(cursor, `write '${sign}' for '${token.image}'`, sign, token);
  const startsOperand =
    token.kind === 'name' || token.kind === 'quoted' || /^(\d|[(!]|true$|false$)/.test(token.image);
  if (cursor.index > 0 && startsOperand && before.image.toLowerCase() === 'not') {
    const edit = { start: before.startOffset, end: token.startOffset, text: '!' };
    return mendable(cursor, `write '!' for '${before.image}', as in !done`, cursor.span(before), [edit]);
  }
  if (word === 'then' || (startsOperand && before.image === 'if')) {
    return plain(cursor, 'write c ? a : b for if c then a else b; a command is [] guard -> update');
  }
  if (word === 'mod') return plain(cursor, 'write mod(a, b) for a mod b');
  if (word === 'div') return plain(cursor, 'write floor(a/b) for a div b');
  if (word === 'xor') return plain(cursor, 'write (a)!=(b) for a xor b');
  if (token.image === 'u' || word === 'until') return rewritten(cursor, "write 'U' for until", 'U', token);
  const path = cursor.peek(-2).image === '[' && startsOperand && PATHS.get(before.image.toLowerCase());
  return path ? rewritten(cursor, `write '${path}' for '${before.image}'`, path, before) : undefined;
};

const numbers: Habit = (cursor) => {
  const [before, token, after] = [cursor.peek(-1), cursor.peek(), cursor.peek(1)];
  if (cursor.index === 0 || before.kind !== 'number') return undefined;
  if (token.image === ',' && after.kind === 'number' && cursor.touches() && cursor.touches(1)) {
    const isRange = cursor.peek(-2).image === '[' && cursor.peek(-3).image === ':';
    return isRange ? undefined : rewritten(cursor, DECIMAL_COMMA, '.', token);
  }
  if (token.image === '..' && cursor.peek(-2).image.endsWith('=')) {
    return plain(cursor, 'a comparison takes no range; write x>=1 & x<=3 for x=1..3');
  }
  if (token.image === '%' && [':', '[', ';'].includes(after.image) && /^[\d.]{1,20}$/.test(before.image)) {
    const fraction = toDecimal(Rational.parse(`${before.image}e-2`) ?? Rational.ZERO, 'nearest', 20);
    return rewritten(cursor, `write ${fraction} for ${before.image}%`, fraction, before, token);
  }
  if (token.kind === 'name' && cursor.touches() && !/^e$/i.test(token.image)) {
    const message = `a product needs '*', as in ${shown(`${before.image}*${token.image}`)}`;
    return mendable(cursor, message, cursor.span(before, token), [inserted('*', before.end)]);
  }
  return undefined;
};

const quotes: Habit = (cursor) => {
  const [earlier, before, token] = [cursor.peek(-2), cursor.peek(-1), cursor.peek()];
  const quote = (what: string, { image } = token, first = token, last = first) =>
    rewritten(cursor, `${what} is written in double quotes, as "${shown(image)}"`, `"${image}"`, first, last);
  if (
    token.image === "'" &&
    cursor.peek(1).kind === 'name' &&
    cursor.peek(2).image === "'" &&
    cursor.touches(2)
  ) {
    return quote('such a name', cursor.peek(1), token, cursor.peek(2));
  }
  if (before.image === 'label' && token.kind === 'name') return quote('the name of a label');
  if (earlier.image === 'rewards' && before.kind === 'name' && cursor.index > 1) {
    return quote('the name of a reward structure', before, before);
  }
  if (token.kind !== 'quoted' || !/^"[A-Za-z_]\w*"$/.test(token.image)) return undefined;
  const isAction = before.image === '[' && cursor.peek(1).image === ']';
  if (!isAction && before.image !== 'module' && before.image !== 'formula') return undefined;
  const name = token.image.slice(1, -1);
  return rewritten(cursor, `this name takes no quotes; write ${shown(name)}`, name, token);
};

const types: Habit = (cursor) => {
  const [before, token] = [cursor.peek(-1), cursor.peek()];
  const type = cursor.peek(-2).image === 'const' && before.kind === 'name' && token.kind === 'name';
  if (!type) return undefined;
  const meant = typeMeant(before.image);
  if (meant)
    return rewritten(
      cursor,
      `write const ${meant} ${shown(token.image)}, not ${before.image}`,
      meant,
      before,
    );
  // A name on the next line follows a constant that lacks its semicolon.
  if (cursor.startsLine(token)) return undefined;
  return mendable(
    cursor,
    `the type of a constant is int, double or bool, not '${shown(before.image)}'`,
    cursor.span(before),
  );
};

const capitals: Habit = (cursor) => {
  const token = [cursor.peek(), cursor.peek(-1)].find(
    ({ kind, image }) =>
      kind === 'name' &&
      MODEL_KEYWORDS.includes(image.toLowerCase()) &&
      !/^(true|false|rate|prob|label|clock)$/i.test(image),
  );
  const keyword = token?.image.toLowerCase();
  return token && keyword
    ? rewritten(cursor, `keywords are written in lower case: ${keyword}`, keyword, token)
    : undefined;
};

const strays: Habit = (cursor) => {
  const token = cursor.peek();
  const { image } = token;
  if (token.kind !== 'stray') return undefined;
  if (image.startsWith('/*')) return plain(cursor, "this comment is never closed with '*/'");
  if (image === '"') return plain(cursor, 'this name in quotes is not closed on its line');
  if (image === '#') return rewritten(cursor, "a comment starts with '//', not with '#'", '//', token);
  if (image === '%' && cursor.startsLine(token))
    return rewritten(cursor, "a comment starts with '//', not with '%'", '//', token);
  if (image === '%') return plain(cursor, "write mod(a, b) for a remainder, and '//' to start a comment");
  if (image === '…') return rewritten(cursor, "write '..' with two points", '..', token);
  if (image === '~') return rewritten(cursor, "write '!' for not", '!', token);
  if (image === '`' && cursor.peek(1).image === '=')
    return rewritten(cursor, "write the prime as in (x'=1)", "'", token);
  if (image === '\0' || image === '\ufffd')
    return plain(cursor, 'this is not plain text; save the file as UTF-8');
  if (/\p{L}/u.test(image))
    return plain(cursor, `a name may hold only the letters A to Z, digits and '_', not '${image}'`);
  const code = (image.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, '0');
  return plain(
    cursor,
    `the character ${/\p{C}/u.test(image) ? '' : `'${image}' `}(U+${code}) has no meaning here`,
  );
};

/** What habits from elsewhere, and text from slides, look like at a token that cannot be read. */
export const habitAt: Habit = (cursor) => {
  for (const habit of [signs, words, numbers, quotes, types, capitals, strays]) {
    const error = habit(cursor);
    if (error) return error;
  }
  return undefined;
};
