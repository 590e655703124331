import { InputError, type DiagnosticCode, type SourceFile, type Span } from '@pincer/language';
import { ArithmeticError, Interval, Rational } from '@pincer/numeric';
import { NumberTable } from '@pincer/statespace';
import { checkLimit } from '../limits.ts';

const LONGEST_QUOTE = 40;
const MOST_REMEMBERED = 1 << 20;

/** The numbers of one table, by their spellings. */
export class Spellings {
  readonly pool = new NumberTable();
  readonly known = new Map<string, number>();
}

export const quoted = (word: string): string =>
  `'${word.length > LONGEST_QUOTE ? `${word.slice(0, LONGEST_QUOTE)}…` : word}'`;

/** Goes through the lines of a text that are not blank. */
export class Scanner {
  /** The present line, trimmed; undefined past the last. */
  text: string | undefined;
  line = 0;
  private raw = '';
  private readonly pieces = /([^\r\n]*)(?:\r\n?|\n|$)/y;

  constructor(
    private readonly source: SourceFile,
    readonly numbers: Spellings,
  ) {
    this.advance();
  }

  advance(): void {
    const { pieces, source } = this;
    do {
      this.raw = pieces.lastIndex < source.text.length ? (pieces.exec(source.text)?.[1] ?? '') : '';
      this.text = this.raw.trim();
      this.line++;
    } while (this.text === '' && pieces.lastIndex < source.text.length);
    if (this.text === '') this.text = undefined;
  }

  /** The place of a word in the present line, or of the whole line. */
  at(word = this.text ?? ''): Span {
    const { line, raw } = this;
    const whole = [...raw.matchAll(/[^\s:,()[\]]+/g)].find(([found]) => found === word);
    const column = Math.max(whole?.index ?? raw.indexOf(word), 0) + 1;
    return { file: this.source.name, line, column, endLine: line, endColumn: column + word.length };
  }

  fail(message: string, word?: string, code: DiagnosticCode = 'syntax'): never {
    throw InputError.of(code, message, this.at(word));
  }

  words(): string[] {
    return this.text?.split(/\s+/) ?? [];
  }

  /** A whole number from 0 up to `end`. */
  index(word: string, what: string, end = Infinity): number {
    const value = /^\d{1,15}$/.test(word)
      ? Number(word)
      : this.fail(`expected ${what}, but found ${quoted(word)}`, word);
    return value < end
      ? value
      : this.fail(`${what} must be below ${end}, as they count from 0`, word, 'range');
  }

  /** The index of a decimal or a fraction, which means exactly what it says. */
  number(word: string): number {
    const { known, pool } = this.numbers;
    let index = known.get(word);
    if (index !== undefined) return index;
    const exponent = Number(/e[-+]?(\d+)$/i.exec(word)?.[1] ?? 0);
    if (word.length + exponent > 100) checkLimit('digits', word.length + exponent, this.at(word));
    try {
      index = pool.intern(Interval.exactly(this.finite(word)));
    } catch (error) {
      if (!(error instanceof ArithmeticError)) throw error;
      this.fail(error.message, word, 'arithmetic');
    }
    if (known.size < MOST_REMEMBERED) known.set(word, index);
    return index;
  }

  weight(word: string): number {
    const index = this.number(word);
    return this.numbers.pool.signs[index] >= 0
      ? index
      : this.fail('a probability or rate cannot be negative', word, 'distribution');
  }

  private finite(word: string): Rational {
    const value = Rational.parse(word);
    if (value?.isFinite) return value;
    if (word.startsWith('[')) this.fail('interval models are not supported', word, 'unsupported');
    const advice = /^\d+,\d+$/.test(word) ? '; write a decimal point' : '';
    return this.fail(`expected a number such as 0.25 or 1/3, but found ${quoted(word)}${advice}`, word);
  }
}
