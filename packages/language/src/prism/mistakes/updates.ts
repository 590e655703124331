import type { Cursor } from '../cursor.ts';
import type { Token } from '../tokens.ts';
import { type Edit, inserted, replaced } from './mending.ts';

export interface Slip {
  readonly message: string;
  readonly token: Token;
}

const PRIME = 'an assignment needs a prime after the variable';
const PARENTHESES = 'each assignment needs parentheses of its own';
const AND = "assignments are joined by '&'";
const PLUS = "the branches of a command are joined by '+'";

/** Reads what follows the arrow of a command as a beginner may mean it, and notes the edits that make it PRISM. */
export class LenientUpdates {
  readonly edits: Edit[] = [];
  /** The first mistake. */
  slip?: Slip;
  private index = 0;

  constructor(
    private readonly tokens: readonly Token[],
    private readonly factor: Cursor['factor'],
  ) {}

  /** Whether all the tokens have one plain meaning. */
  read(): boolean {
    for (;;) {
      if (!this.probability() || !this.assignments()) return false;
      const token = this.tokens.at(this.index);
      if (!token) return true;
      const isSign = ['+', ',', '|', '&', 'or'].includes(token.image);
      if (!isSign) this.note(PLUS, token, inserted('+ ', token.startOffset));
      else if (token.image !== '+') this.note(PLUS, token, this.joined('+'));
      this.index += Number(isSign);
      if (token.image !== '+' && this.isUpdate(this.index)) return false;
    }
  }

  private image(index: number): string {
    return this.tokens.at(index)?.image ?? '';
  }

  private note(message: string, token: Token, edit: Edit): void {
    this.slip ??= { message, token };
    this.edits.push(edit);
  }

  /** Replaces the next token by a sign, with a space before it. */
  private joined(sign: string): Edit {
    const [last, token] = [this.tokens[this.index - 1], this.tokens[this.index]];
    return replaced(last.end === token.startOffset ? ` ${sign}` : sign, token);
  }

  /** Whether a variable is given a value there, perhaps within a parenthesis. */
  private isAssignment(index: number, needsPrime = false): boolean {
    const name = index + Number(this.image(index) === '(');
    if (this.tokens.at(name)?.kind !== 'name') return false;
    const signs = this.image(name + 1) + this.image(name + 2);
    return signs.startsWith("'") || (!needsPrime && /^(=(?!>)|:=|\+\+|--|\+=)/.test(signs));
  }

  private isUpdate(index: number): boolean {
    // Without a prime, a comparison before a `?` starts a probability.
    const isPlain = !this.tokens.slice(index).some(({ image }) => image === '?');
    return (
      this.isAssignment(index, !isPlain) || (this.image(index) === 'true' && this.image(index + 1) !== '?')
    );
  }

  /** The index of the first token from the cursor on, outside parentheses, at which the test holds. */
  private find(test: (index: number) => boolean): number {
    let index = this.index;
    for (let depth = 0; index < this.tokens.length && !(depth === 0 && test(index)); index++) {
      depth += Number(this.image(index) === '(') - Number(this.image(index) === ')');
    }
    return index;
  }

  private probability(): boolean {
    if (this.isUpdate(this.index)) return true;
    let questions = 0;
    const end = this.find((index) => {
      questions += Number(this.image(index) === '?');
      return (this.image(index) === ':' && questions-- === 0) || this.isAssignment(index, true);
    });
    if (end === this.index || end === this.tokens.length) return false;
    const [last, token] = [this.tokens[end - 1], this.tokens[end]];
    const message = `a ${this.factor} is followed by ':'`;
    if (token.image === ':') this.index = end + 1;
    else if (last.image === '*') this.note(message, last, replaced(':', last));
    else if (last.kind !== 'fixed' || last.image === ')')
      this.note(message, token, inserted(': ', token.startOffset));
    else return false;
    if (token.image !== ':') this.index = end;
    return true;
  }

  private assignments(): boolean {
    if (this.image(this.index) === 'true') {
      this.index++;
      return true;
    }
    for (;;) {
      if (!this.isAssignment(this.index) || !this.group()) return false;
      const token = this.tokens.at(this.index);
      if (token && this.isAssignment(this.index, true)) {
        this.note(
          AND,
          token,
          inserted(
            `${this.tokens[this.index - 1].end === token.startOffset ? ' ' : ''}& `,
            token.startOffset,
          ),
        );
      } else if (token && this.isJoint(this.index, false)) {
        if (token.image !== '&') this.note(AND, token, this.joined('&'));
        this.index++;
      } else {
        return true;
      }
    }
  }

  private isJoint(index: number, needsPrime: boolean): boolean {
    return ['&', ',', 'and'].includes(this.image(index)) && this.isAssignment(index + 1, needsPrime);
  }

  /** One assignment without parentheses, or all those in one pair. */
  private group(): boolean {
    const first = this.tokens[this.index];
    if (first.image !== '(') {
      const hasPrime = this.image(this.index + 1) === "'";
      this.note(PARENTHESES, first, inserted('(', first.startOffset));
      const end = this.target() ? this.bareEnd(hasPrime) : undefined;
      if (end === undefined) return false;
      this.index = end;
      this.edits.push(inserted(')', this.tokens[end - 1].end));
      return true;
    }
    for (this.index++; ; this.index++) {
      const hasPrime = this.image(this.index + 1) === "'";
      if (!this.target()) return false;
      this.index = this.find(
        (index) =>
          this.image(index) === ')' || (this.isJoint(index, hasPrime) && this.image(index + 1) !== '('),
      );
      const token = this.tokens.at(this.index);
      if (!token) return false;
      if (token.image === ')') break;
      const [start, end] = [this.tokens[this.index - 1].end, this.tokens[this.index + 1].startOffset];
      this.note(PARENTHESES, token, { start, end, text: ') & (' });
    }
    this.index++;
    return true;
  }

  /** Where a value without parentheses ends. Before another branch that is plain only if one `+` leads to it. */
  private bareEnd(hasPrime: boolean): number | undefined {
    const pluses: number[] = [];
    let questions = 0;
    const end = this.find((index) => {
      if (this.image(index) === '+') pluses.push(index);
      questions += Number(this.image(index) === '?');
      return (this.image(index) === ':' && questions-- === 0) || this.isJoint(index, hasPrime);
    });
    if (this.image(end) !== ':') return end;
    return pluses.length === 1 ? pluses[0] : undefined;
  }

  /** Moves past the variable and the sign of an assignment. Returns whether it knows the sign. */
  private target(): boolean {
    const name = this.tokens[this.index++];
    const hasPrime = this.image(this.index) === "'";
    this.index += Number(hasPrime);
    const [first, second] = [this.tokens.at(this.index), this.tokens.at(this.index + 1)];
    const signs = this.image(this.index) + this.image(this.index + 1);
    const meant = new Map([
      [':=', ''],
      ['++', `${name.image}+1`],
      ['--', `${name.image}-1`],
      ['+=', `${name.image}+`],
    ]).get(signs);
    if (meant !== undefined && first && second) {
      const { end } = this.tokens[this.index - 1];
      this.note("an assignment gives the new value after '=", first, {
        start: end,
        end: second.end,
        text: `${hasPrime ? '' : "'"}=${meant}`,
      });
      this.index += 2;
    } else if (first?.image === '=') {
      if (!hasPrime) this.note(PRIME, name, inserted("'", name.end));
      this.index += 1;
    } else {
      return false;
    }
    return true;
  }
}
