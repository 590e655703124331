import { InputError, type Span } from '../source.ts';
import type { Named } from '../syntax/declaration.ts';
import type { Lines } from '../text/lines.ts';
import { abridged, suggestion } from '../text/wording.ts';
import { habitAt } from './mistakes/habits.ts';
import { mendable } from './mistakes/mending.ts';
import type { Token, Tokens } from './tokens.ts';
import { MODEL_KEYWORDS } from './vocabulary.ts';

/** A place in the tokens of a text, and the wording of what is wrong there. */
export class Cursor {
  index = 0;
  /** What stands before an update in the command that is being read. */
  factor: 'probability' | 'rate' = 'probability';
  readonly lines: Lines;

  constructor(readonly tokens: Tokens) {
    this.lines = tokens.lines;
  }

  /** The next token, or one that many further on or back. */
  peek(ahead = 0): Token {
    return this.tokens.at(this.index + ahead);
  }

  take(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.index += 1;
    return token;
  }

  /** Whether these are the next tokens. */
  sees(...images: string[]): boolean {
    return images.every((image, ahead) => this.peek(ahead).image === image);
  }

  /** Whether `<>` or `<action>` is next. */
  seesRacingAction(): boolean {
    return this.sees('<') && this.peek(this.peek(1).kind === 'name' ? 2 : 1).image === '>';
  }

  accept(...images: string[]): boolean {
    const seen = this.sees(...images);
    if (seen) this.index += images.length;
    return seen;
  }

  expect(image: string, expected = `'${image}'`): void {
    if (!this.accept(image)) throw this.unexpected(expected);
  }

  span(first: Token, last = first): Span {
    return this.lines.span(first.startOffset, Math.max(last.end, first.startOffset));
  }

  /** From a token to the last one taken. */
  spanFrom(first: Token): Span {
    return this.span(first, this.peek(-1));
  }

  named(token: Token): Named {
    return { name: token.kind === 'quoted' ? token.image.slice(1, -1) : token.image, at: this.span(token) };
  }

  startsLine({ index, startOffset }: Token): boolean {
    return index === 0 || this.lines.lineOf(this.tokens.at(index - 1).end) < this.lines.lineOf(startOffset);
  }

  /** Whether nothing stands between the token that many ahead and the one before it. */
  touches(ahead = 0): boolean {
    return this.index + ahead > 0 && this.peek(ahead - 1).end === this.peek(ahead).startOffset;
  }

  /** The error for a next token that is not what was `expected`, with its likely cause. */
  unexpected(expected: string): InputError {
    const token = this.peek();
    const habit = habitAt(this);
    if (habit) return habit;
    if (expected === "';'" && (token.kind === 'end' || this.startsLine(token))) {
      const { end } = this.peek(-1);
      const edits = [{ start: end, end, text: ';' }];
      return mendable(this, "expected ';' at the end of this line", this.lines.span(end, end), edits);
    }
    if (token.kind === 'end') {
      return InputError.of('syntax', `expected ${expected}, but the text ends here`, this.span(token));
    }
    const isKeyword = token.kind === 'fixed' && /^\w/.test(token.image);
    const found = `${isKeyword ? 'the keyword ' : ''}'${abridged(token.image, 40)}'`;
    const misspelt =
      [token, this.peek(-1)]
        .filter(({ kind, image }) => kind === 'name' && image.length > 2)
        .map(({ image }) => image !== 'ctmc' && suggestion(image, [...MODEL_KEYWORDS, 'ctmc']))
        .find(Boolean) || '';
    return InputError.of('syntax', `expected ${expected}, but found ${found}${misspelt}`, this.span(token));
  }
}
