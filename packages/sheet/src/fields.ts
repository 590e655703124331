import { abridged, DECIMAL_COMMA, InputError, listed, suggestion } from '@pincer/language';
import { spanOfLine } from './excerpt.ts';
import type { Constants, Excerpt } from './sheet.ts';

const FIELD = /^([A-Za-z][\w -]{0,40}?)\s*:\s*/;
const COMMENT = /^(#|\/\/)/;

/**
 * The lines `key: value` of a block. A value goes on over the indented lines below it. This is not YAML, which would
 * misread properties that start with `"` or `!`, or hold `? a : b`, and which forbids tabs.
 */
export class Fields {
  private readonly fields = new Map<string, Excerpt[]>();

  /** The text starts on the line after `line`. Throws an `InputError`. */
  constructor(
    private readonly file: string,
    readonly line: number,
    text: string,
  ) {
    const lines = text.split('\n');
    for (let index = 0; index < lines.length;) {
      const [first, at] = [lines[index++], line + index];
      if (first.trim() === '' || COMMENT.test(first)) continue;
      const [head, written] = FIELD.exec(first) ?? this.refuseLine(first, at);
      const later = [];
      while (index < lines.length && /^(\s|$)/.test(lines[index])) later.push(lines[index++]);
      const key = written.toLowerCase().replaceAll(' ', '-');
      const value = excerptOf(`${key}, line ${at}`, at, head.length, first.slice(head.length), later);
      if (value.text === '') throw this.fault(`'${key}' has no value`, value);
      if (!this.fields.get(key)?.push(value)) this.fields.set(key, [value]);
    }
  }

  /** Refuses any other key. `what` is the block, as a sentence names it. */
  allow(keys: readonly string[], what: string): void {
    for (const [key, [value]] of this.fields) {
      if (keys.includes(key)) continue;
      const advice = suggestion(key, keys) || `; it has ${listed(keys)}`;
      throw this.fault(`${what} has no field '${abridged(key, 40)}'${advice}`, value);
    }
  }

  all(key: string): readonly Excerpt[] {
    return this.fields.get(key) ?? [];
  }

  one(key: string): Excerpt | undefined {
    const [first, second] = this.all(key);
    if (second) throw this.fault(`'${key}' is given twice`, second);
    return first;
  }

  required(key: string, meaning: string): Excerpt {
    const value = this.one(key);
    if (!value) throw this.fault(`this needs a line '${key}:' with ${meaning}`);
    return value;
  }

  choice<T extends string>(key: string, options: readonly T[]): T | undefined {
    const value = this.one(key);
    return value && this.among(value.text, options, key, value);
  }

  among<T extends string>(word: string, options: readonly T[], key: string, at: Excerpt): T {
    const found = options.find((option) => option === word.toLowerCase());
    if (found) return found;
    const advice = suggestion(word, options) || `; choose from ${listed(options)}`;
    throw this.fault(`'${key}' cannot be '${abridged(word, 40)}'${advice}`, at);
  }

  flag(key: string): boolean | undefined {
    const word = this.choice(key, ['yes', 'no', 'true', 'false']);
    return word && (word === 'yes' || word === 'true');
  }

  number(key: string, isValid: (value: number) => boolean, rule: string): number | undefined {
    const value = this.one(key);
    if (!value) return undefined;
    const number = Number(value.text);
    if (Number.isFinite(number) && isValid(number)) return number;
    throw this.fault(
      `'${key}' must be ${rule}${/\d,\d/.test(value.text) ? `; ${DECIMAL_COMMA}` : ''}`,
      value,
    );
  }

  /** A list such as `N=4, p=0.7`. */
  assignments(text: string, at?: Pick<Excerpt, 'line'>): Constants {
    const values = new Map<string, string>();
    for (const item of text.split(/[,\n]/).map((part) => part.trim())) {
      if (item === '') continue;
      const [name, value, more] = item.split('=').map((part) => part.trim());
      if (!name || !value || more !== undefined) {
        const advice = /^\d/.test(item) && values.size > 0 ? `; ${DECIMAL_COMMA}` : '';
        throw this.fault(
          `expected NAME=VALUE, as in N=4, p=0.7, but found '${abridged(item, 40)}'${advice}`,
          at,
        );
      }
      if (values.has(name)) throw this.fault(`${name} is given twice`, at);
      values.set(name, value);
    }
    return Object.fromEntries(values);
  }

  constants(key: string): Constants {
    const value = this.one(key);
    return value ? this.assignments(value.text, value) : {};
  }

  fault(message: string, at: Pick<Excerpt, 'line'> = this): InputError {
    return InputError.of('syntax', message, spanOfLine(this.file, at.line));
  }

  private refuseLine(text: string, line: number): never {
    throw this.fault(
      `expected 'key: value', but found '${abridged(text.trim(), 40)}'; a value goes on over indented lines`,
      { line },
    );
  }
}

function excerptOf(name: string, line: number, column: number, first: string, later: string[]): Excerpt {
  // A tab is as wide as Markdown takes it to be.
  const spaced = later.map((text) => text.replace(/^\s+/, (space) => space.replaceAll('\t', '    ')));
  const indent = spaced.reduce(
    (least, text) => (text.trim() === '' ? least : Math.min(least, text.search(/\S/))),
    Infinity,
  );
  const lines = [first, ...spaced.map((text) => text.slice(indent))];
  const start = Math.max(
    lines.findIndex((text) => text.trim() !== ''),
    0,
  );
  const width = Number.isFinite(indent) ? indent : 0;
  const text = lines.slice(start).join('\n').trimEnd();
  return { name, text, line: line + start, indents: [start > 0 ? width : column, width] };
}
