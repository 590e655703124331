import { descend, type Descent } from '../descent.ts';
import { InputError } from '../source.ts';
import { booleanLiteral, readNumber, type Term, type TermOperator } from '../syntax/term.ts';
import type { Cursor } from './cursor.ts';
import { foreignCall, isForeignFunction } from './mistakes/functions.ts';
import { rewritten } from './mistakes/mending.ts';
import { chainedComparison } from './mistakes/operators.ts';
import type { Token } from './tokens.ts';
import { BUILTINS } from './vocabulary.ts';

/** How tightly operators bind, from the loosest. */
export const Binding = {
  conditional: 1,
  implication: 2,
  equivalence: 3,
  or: 4,
  and: 5,
  not: 6,
  equality: 7,
  order: 8,
  sum: 9,
  product: 10,
  power: 11,
  minus: 12,
} as const;

export const INFIX: ReadonlyMap<string, readonly [TermOperator, number]> = new Map([
  ['?', ['if', Binding.conditional]],
  ['=>', ['implies', Binding.implication]],
  ['<=>', ['iff', Binding.equivalence]],
  ['|', ['or', Binding.or]],
  ['&', ['and', Binding.and]],
  ['=', ['=', Binding.equality]],
  ['!=', ['!=', Binding.equality]],
  ['<', ['<', Binding.order]],
  ['<=', ['<=', Binding.order]],
  ['>', ['>', Binding.order]],
  ['>=', ['>=', Binding.order]],
  ['+', ['add', Binding.sum]],
  ['-', ['subtract', Binding.sum]],
  ['*', ['multiply', Binding.product]],
  ['/', ['divide', Binding.product]],
  ['^', ['pow', Binding.power]],
]);

function seesOrder(cursor: Cursor): boolean {
  return INFIX.get(cursor.peek().image)?.[1] === Binding.order;
}

/** Whether a number is next that is neither a probability nor part of a comparison, and so starts no Boolean. */
function seesLoneNumber(cursor: Cursor, ahead = 0): boolean {
  return (
    cursor.peek(ahead).kind === 'number' &&
    ['->', '&', '|', ')', ']', ';', '?', ''].includes(cursor.peek(ahead + 1).image)
  );
}

/** Reads the expressions of a model by operator precedence. */
export class ExpressionReader {
  constructor(protected readonly cursor: Cursor) {}

  read(): Term {
    return descend(this.enclosed(), this.cursor.span(this.cursor.peek()), false);
  }

  /** All that may stand between parentheses. */
  protected enclosed(): Descent<Term> {
    return this.expression(Binding.conditional);
  }

  /** An expression whose operators bind at least as tightly as `loosest`. */
  protected *expression(loosest: number): Descent<Term> {
    const { cursor } = this;
    const first = cursor.peek();
    let left = this.leaf() ?? (yield* this.operand());
    for (;;) {
      const infix = INFIX.get(cursor.peek().image);
      if (!infix || infix[1] < loosest) return left;
      const sign = cursor.take();
      const [operator, binding] = infix;
      if (operator === 'implies' && seesLoneNumber(cursor))
        throw rewritten(cursor, "write '>=' to compare; '=>' is implication", '>=', sign);
      if (operator === '=' && cursor.sees('!') && seesLoneNumber(cursor, 1)) {
        throw rewritten(cursor, "write '!=', not '=!'", '!=', sign, cursor.peek());
      }
      const groupsRight = operator === 'if' || operator === 'implies';
      const operands = [left, yield this.expression(groupsRight ? binding : binding + 1)];
      if (operator === 'if') {
        cursor.expect(':', "':' and the value for when the condition is false");
        operands.push(yield this.expression(binding));
      } else if (binding === Binding.order && seesOrder(cursor)) {
        const signs = [sign];
        while (seesOrder(cursor)) {
          signs.push(cursor.take());
          yield this.expression(binding + 1);
        }
        throw chainedComparison(
          cursor,
          first,
          signs,
          loosest > Binding.not || cursor.tokens.at(first.index - 1).image === '!',
        );
      } else if (operator === 'pow' && cursor.sees('^')) {
        // PRISM's manual groups this to the left and PRISM itself to the right, so either could mislead.
        const message = 'a chain of powers needs parentheses: write (a^b)^c or a^(b^c)';
        throw InputError.of('syntax', message, cursor.span(cursor.peek()));
      }
      left = { kind: 'operation', operator, operands, at: cursor.spanFrom(first) };
    }
  }

  /** An operand that holds no other, if one is next. */
  protected leaf(): Term | undefined {
    const { cursor } = this;
    const token = cursor.peek();
    if (token.kind === 'number') {
      const at = cursor.span(cursor.take());
      const value = readNumber(token.image, at);
      return value && { kind: 'literal', type: /^\d+$/.test(token.image) ? 'int' : 'real', value, at };
    }
    if (token.image === 'true' || token.image === 'false') {
      return booleanLiteral(token.image === 'true', cursor.span(cursor.take()));
    }
    if (token.kind !== 'name' || this.seesCall()) return undefined;
    return { kind: 'name', name: token.image, at: cursor.span(cursor.take()) };
  }

  protected seesCall(): boolean {
    const { cursor } = this;
    if (cursor.peek(1).image !== '(') return false;
    const { image } = cursor.peek();
    return (
      BUILTINS.has(image) ||
      cursor.touches(1) ||
      (isForeignFunction(image) && !cursor.startsLine(cursor.peek(1)))
    );
  }

  protected *operand(): Descent<Term> {
    const { cursor } = this;
    const first = cursor.peek();
    if (cursor.accept('(')) {
      const inner = yield this.enclosed();
      if (cursor.sees("'"))
        throw cursor.unexpected(`'&' between assignments, or a ${cursor.factor} and ':' before them`);
      cursor.expect(')');
      return inner;
    }
    if (cursor.accept('-') || cursor.accept('!')) {
      const operator = first.image === '-' ? 'negate' : 'not';
      const operand = yield this.expression(operator === 'not' ? Binding.not : Binding.minus);
      return { kind: 'operation', operator, operands: [operand], at: cursor.spanFrom(first) };
    }
    if (cursor.accept('func', '(')) {
      if (cursor.peek().kind !== 'name') throw cursor.unexpected('the name of a function');
      const name = cursor.take();
      cursor.expect(',');
      return yield* this.call(name, first);
    }
    if (first.kind === 'name' && cursor.accept(first.image, '(')) return yield* this.call(first, first);
    if (first.kind !== 'quoted') throw cursor.unexpected('an expression');
    const message = 'a label can be used only in properties; use a formula here';
    throw InputError.of('syntax', message, cursor.span(first));
  }

  private *call(name: Token, first: Token): Descent<Term> {
    const open = this.cursor.peek(-1);
    const operands: Term[] = [];
    do operands.push(yield this.expression(Binding.conditional));
    while (this.cursor.accept(','));
    this.cursor.expect(')', "',' or ')'");
    const foreign = foreignCall(this.cursor, name, first, open, operands.length);
    if (foreign) throw foreign;
    return { kind: 'builtin', name: name.image, operands, at: this.cursor.spanFrom(first) };
  }
}
