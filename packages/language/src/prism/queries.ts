import type { Relation } from '@pincer/numeric';
import type { Descent } from '../descent.ts';
import { checkLimit } from '../limits.ts';
import type { Filter, Optimum } from '../property.ts';
import { InputError } from '../source.ts';
import {
  booleanLiteral,
  type BoundTerm,
  type Question,
  type RewardSource,
  type RewardTerm,
  type TemporalOperator,
  type Term,
  unsupported,
} from '../syntax/term.ts';
import { suggestion } from '../text/wording.ts';
import type { Cursor } from './cursor.ts';
import { Binding, ExpressionReader, INFIX } from './expressions.ts';
import { faultyQuestion, missingBrackets, misspeltOperator } from './mistakes/operators.ts';
import { BUILTINS, FILTERS, RESERVED_IN_PROPERTIES } from './vocabulary.ts';

const ORDERS = ['<', '<=', '>', '>='];
const FILTER_SIGNS = new Map([
  ['+', 'sum'],
  ['&', 'forall'],
  ['|', 'exists'],
]);
const ARITHMETIC = ['+', '-', '*', '/', '^'];

/** How far ahead the arithmetic ends that starts that many tokens on. */
function endOfArithmetic(cursor: Cursor, start: number): number {
  let ahead = start;
  for (let depth = 0, needsOperand = true; ; ahead++) {
    const { kind, image } = cursor.peek(ahead);
    const isOperand = kind === 'number' || (kind === 'name' && !RESERVED_IN_PROPERTIES.has(image));
    if (isOperand && needsOperand) needsOperand = false;
    else if (ARITHMETIC.includes(image) || (image === ',' && depth > 0)) needsOperand = true;
    else if (image === '(') [depth, needsOperand] = [depth + 1, true];
    else if (image === ')' && depth > 0) depth--;
    else return ahead;
  }
}

/** Whether the next tokens are a word, perhaps a threshold or `=?`, and `[`: an operator and not a name. */
function seesQuestion(cursor: Cursor): boolean {
  if (cursor.peek(1).image === '=') return cursor.peek(2).image === '?';
  if (!ORDERS.includes(cursor.peek(1).image)) return false;
  const end = endOfArithmetic(cursor, 2);
  return end > 2 && cursor.peek(end).image === '[' && !isIndex(cursor, end);
}

/** Whether the bracket that many ahead picks an element of an array: it touches a name, and holds only arithmetic. */
function isIndex(cursor: Cursor, ahead: number): boolean {
  if (cursor.peek(ahead - 1).kind !== 'name' || !cursor.touches(ahead)) return false;
  const end = endOfArithmetic(cursor, ahead + 1);
  return end > ahead + 1 && ['[', ']'].includes(cursor.peek(end).image);
}

/**
 * Whether the parenthesis that many ahead opens the formula after a bound, as in `F<=log (s=1)`. If it held the
 * arguments of a function, more of the bound or the start of a formula would follow it.
 */
function startsFormula(cursor: Cursor, ahead: number): boolean {
  let next = ahead + 1;
  for (let depth = 1; depth > 0 && cursor.peek(next).kind !== 'end'; next++) {
    const { image } = cursor.peek(next);
    if (image === ',' && depth === 1) return false;
    depth += Number(image === '(') - Number(image === ')');
  }
  const { image } = cursor.peek(next);
  return [']', ')', '{'].includes(image) || (INFIX.get(image)?.[1] ?? Binding.sum) < Binding.sum;
}

/** The kind of unsupported property that starts at the cursor, if one does. */
function foreignOperator(cursor: Cursor): string | undefined {
  const word = cursor.peek().image;
  const next = cursor.peek(1).image;
  if (word === '<' && next === '<') return 'properties of games';
  if (cursor.peek().kind !== 'name') return undefined;
  if (/^[PR](min|max){2}$/.test(word)) return 'properties of uncertain models';
  if (word === 'multi' && next === '(') return 'multi-objective properties';
  return word === 'quantile' && next === '(' ? 'quantile properties' : undefined;
}

/** E and A are names unless a path follows. */
function seesQuantifier(cursor: Cursor): boolean {
  return (cursor.sees('E', '[') || cursor.sees('A', '[')) && !isIndex(cursor, 1);
}

/** Whether an infix operator is the last thing read, but for negations. */
function followsInfix(cursor: Cursor): boolean {
  let back = -1;
  while (cursor.peek(back).image === '!') back--;
  return INFIX.has(cursor.peek(back).image) || cursor.peek(back).image === ':';
}

/** Whether P, R, S, T, E, A, a filter or one of their unsupported relatives starts at the cursor. */
export function seesQuery(cursor: Cursor): boolean {
  const word = cursor.peek().image;
  return (
    /^[PR](min|max)?$/.test(word) ||
    (/^(T|S|LRA)(min|max)?$/.test(word) && seesQuestion(cursor)) ||
    cursor.sees('filter', '(') ||
    seesQuantifier(cursor) ||
    foreignOperator(cursor) !== undefined
  );
}

/** Reads one property: an expression that may hold labels, P, R, S, T, E, A and filters. */
export class QueryReader extends ExpressionReader {
  private depth = 0;
  /** Between the brackets of P or R, where `R` is release and not the start of the next property. */
  private inPath = false;
  /** In a bound or threshold, where a bracket after a name belongs to what follows. */
  private inBound = false;
  /** In the bound of a temporal operator and in no bracket of it, so that a formula must still follow. */
  private beforeFormula = false;
  /** The temporal operator whose operand is being read, unless a bracket has opened since. */
  private under?: string;

  protected override *enclosed(): Descent<Term> {
    const { cursor, under } = this;
    const first = cursor.peek();
    this.under = undefined;
    let term = yield* this.expression(Binding.conditional);
    if (this.seesUntil()) {
      const operator = cursor.take().image as TemporalOperator;
      const bounds = yield* this.bounds();
      const operands = [term, yield* this.operandOf(operator)];
      term = { kind: 'temporal', operator, operands, bounds, at: cursor.spanFrom(first) };
      if (this.seesUntil()) {
        const next = cursor.peek().image;
        const message = `a chain of ${operator} and ${next} needs parentheses: write (a ${operator} b) ${next} c or a ${operator} (b ${next} c)`;
        throw InputError.of('syntax', message, cursor.span(cursor.peek()));
      }
    }
    this.under = under;
    return term;
  }

  private seesUntil(): boolean {
    return this.inPath && ['U', 'W', 'R'].some((word) => this.cursor.sees(word));
  }

  private *operandOf(operator: string): Descent<Term> {
    const { under } = this;
    this.under = operator;
    const operand = yield this.expression(Binding.conditional);
    this.under = under;
    return operand;
  }

  protected override leaf(): Term | undefined {
    const { cursor } = this;
    const token = cursor.peek();
    if (token.kind === 'quoted') return { kind: 'label', ...cursor.named(cursor.take()) };
    if (token.kind !== 'name') return super.leaf();
    const isAsked =
      !this.inBound &&
      (seesQuestion(cursor) ||
        (cursor.peek(1).image === '{' &&
          cursor.touches(1) &&
          /^r/i.test(token.image) &&
          cursor.peek(2).kind === 'quoted'));
    const misspelt = isAsked && !seesQuery(cursor) && misspeltOperator(cursor);
    if (misspelt) throw misspelt;
    const isOperator = RESERVED_IN_PROPERTIES.has(token.image) || (!this.inBound && seesQuery(cursor));
    return isOperator || cursor.peek(1).image === '.' || this.seesIndex(1) ? undefined : super.leaf();
  }

  protected override seesCall(): boolean {
    if (!this.inBound || !super.seesCall()) return super.seesCall();
    return BUILTINS.has(this.cursor.peek().image) && !(this.beforeFormula && startsFormula(this.cursor, 1));
  }

  protected override *operand(): Descent<Term> {
    const { cursor } = this;
    const first = cursor.peek();
    if (seesQuery(cursor)) {
      const foreign = foreignOperator(cursor);
      if (foreign) throw unsupported(foreign, cursor.span(first));
      checkLimit('propertyNesting', ++this.depth, cursor.span(first));
      const { inPath, inBound } = this;
      this.inPath = this.inBound = false;
      const query = yield* cursor.sees('filter')
        ? this.filter()
        : seesQuantifier(cursor)
          ? this.quantified()
          : this.query();
      [this.inPath, this.inBound, this.depth] = [inPath, inBound, this.depth - 1];
      return query;
    }
    if (cursor.sees('X') || cursor.sees('F') || cursor.sees('G')) {
      const isUnclear = this.under !== undefined && followsInfix(cursor);
      const operator = cursor.take().image as TemporalOperator;
      if (!this.inPath) {
        const message = `${operator} belongs between the brackets of P, as in P=? [ ${operator} … ]`;
        throw InputError.of('syntax', message, cursor.span(first));
      }
      if (isUnclear) {
        // PRISM's operators reach as far to the right as they can, and those of textbooks do not.
        const message = `parentheses must say whether the ${this.under} before it reaches over this ${operator}, as in (F a) & (F b) or F (a & F b)`;
        throw InputError.of('syntax', message, cursor.span(first));
      }
      const bounds = yield* this.bounds();
      const operands = [yield* this.operandOf(operator)];
      return { kind: 'temporal', operator, operands, bounds, at: cursor.spanFrom(first) };
    }
    if (RESERVED_IN_PROPERTIES.has(first.image)) throw cursor.unexpected('an expression');
    if (first.kind === 'name' && !this.seesCall()) return yield* this.janiVariable();
    const { beforeFormula } = this;
    this.beforeFormula = false;
    const term = yield* super.operand();
    this.beforeFormula = beforeFormula;
    return term;
  }

  private seesIndex(ahead: number): boolean {
    return !this.inBound && this.cursor.peek(ahead).image === '[' && this.cursor.touches(ahead);
  }

  /** `automaton.variable` and `array[index]`, which name the variables of a JANI model. */
  private *janiVariable(): Descent<Term> {
    const { cursor } = this;
    const first = cursor.take();
    let name = first.image;
    while (cursor.sees('.') && cursor.peek(1).kind === 'name')
      name += cursor.take().image + cursor.take().image;
    let term: Term = { kind: 'name', name, at: cursor.spanFrom(first) };
    while (this.seesIndex(0)) {
      cursor.take();
      const index = yield this.expression(Binding.conditional);
      cursor.expect(']');
      term = { kind: 'element', array: term, index, at: cursor.spanFrom(first) };
    }
    return term;
  }

  /** The number in a bound or threshold. In `F<=k s=2` it ends before the `s`. */
  private *limit(loosest: number = Binding.sum): Descent<Term> {
    const { inBound } = this;
    this.inBound = true;
    const value = yield this.expression(loosest);
    this.inBound = inBound;
    // No operand starts with a comma, so this can only be a decimal comma.
    if (this.cursor.sees(',') && loosest === Binding.sum && this.cursor.peek(1).kind === 'number') {
      throw this.cursor.unexpected('a formula');
    }
    return value;
  }

  /** What follows a temporal operator: nothing, `<=k`, `[a,b]`, `{"r"}<=b` or `^{rew{"r"}<=b, …}`. */
  private *bounds(): Descent<Term, BoundTerm[]> {
    const { cursor } = this;
    if (!cursor.accept('^', '{')) {
      if (![...ORDERS, '=', '[', '{'].includes(cursor.peek().image)) return [];
      const measure = cursor.sees('{') ? yield* this.rewardSource() : 'natural';
      this.beforeFormula = !cursor.sees('[');
      const bound = yield* this.bound(measure);
      this.beforeFormula = false;
      return [bound];
    }
    const bounds: BoundTerm[] = [];
    do {
      if (cursor.accept('rew')) bounds.push(yield* this.bound(yield* this.rewardSource()));
      else if (cursor.accept('steps')) bounds.push(yield* this.bound('steps'));
      else if (cursor.accept('time')) bounds.push(yield* this.bound('natural'));
      else throw cursor.unexpected('rew, steps or time');
    } while (cursor.accept(','));
    cursor.expect('}');
    return bounds;
  }

  private *bound(measure: BoundTerm['measure']): Descent<Term, BoundTerm> {
    const { cursor } = this;
    const first = cursor.peek();
    if (cursor.accept('[') || cursor.accept('in', '[')) {
      const lower = { value: yield this.expression(Binding.conditional), strict: false };
      cursor.expect(',');
      const upper = { value: yield this.expression(Binding.conditional), strict: false };
      cursor.expect(']');
      return { measure, lower, upper, at: cursor.spanFrom(first) };
    }
    if (![...ORDERS, '='].includes(first.image)) throw cursor.unexpected('a bound such as <=10');
    cursor.take();
    const end = { value: yield* this.limit(), strict: !first.image.endsWith('=') };
    const lower = first.image.startsWith('<') ? undefined : end;
    const upper = first.image.startsWith('>') ? undefined : end;
    return { measure, lower, upper, at: cursor.spanFrom(first) };
  }

  private *rewardSource(): Descent<Term, RewardSource> {
    const { cursor } = this;
    const first = cursor.peek(-1);
    if (!cursor.accept('{')) return { kind: 'structure', at: cursor.span(first) };
    const which = yield this.expression(Binding.conditional);
    cursor.expect('}');
    if (cursor.sees('/', '{')) throw unsupported('ratios of rewards', cursor.spanFrom(first));
    return { kind: 'structure', which, at: which.at };
  }

  /** `min` or `max` if the word did not hold it, and then `=?` or a threshold. */
  private *question(word: string): Descent<Term, Omit<Question, 'at'>> {
    const { cursor } = this;
    const written =
      /min|max/.exec(word)?.[0] ??
      (cursor.sees('min') || cursor.sees('max') ? cursor.take().image : undefined);
    const optimum = written as Optimum | undefined;
    const signAt = cursor.span(cursor.peek());
    if (cursor.accept('=', '?')) return { optimum, signAt };
    if (!ORDERS.includes(cursor.peek().image)) {
      throw (
        faultyQuestion(cursor, word) ?? cursor.unexpected(`'=?' or a threshold such as >=0.5 after ${word}`)
      );
    }
    const relation = cursor.take().image as Relation;
    return { optimum, threshold: { relation, value: yield* this.limit(Binding.conditional) } };
  }

  private *query(): Descent<Term> {
    const { cursor } = this;
    const first = cursor.take();
    const letter = first.image.replace(/min|max/, '');
    // Storm may name the measure of a reward, of which the expected value is the usual one.
    if (letter === 'R') cursor.accept('[', 'exp', ']');
    if (letter === 'R' && cursor.sees('[', 'var', ']')) throw unsupported('variances', cursor.span(first));
    const source: RewardSource =
      letter === 'R' ? yield* this.rewardSource() : { kind: 'elapsed', at: cursor.span(first) };
    const question = yield* this.question(first.image);
    if (['(', '{', 'F', 'G', 'X'].includes(cursor.peek().image)) throw missingBrackets(cursor);
    cursor.expect('[');
    this.inPath = true;
    const body =
      letter === 'P'
        ? ({ kind: 'probability', path: yield this.enclosed() } as const)
        : letter === 'S' || letter === 'LRA'
          ? ({ kind: 'long-run', word: letter, operand: yield* this.lasting(letter) } as const)
          : ({ kind: 'reward', source, span: yield* this.rewardSpan() } as const);
    this.inPath = false;
    if (cursor.sees('||'))
      throw unsupported('conditional properties', cursor.span(cursor.peek()), "write '|' for or");
    const states = cursor.accept('{') ? yield this.expression(Binding.conditional) : undefined;
    const filter = states && this.olderFilter();
    cursor.expect(']');
    const at = cursor.spanFrom(first);
    const values: Term = { ...body, ...question, at };
    if (!states || !filter) return values;
    return { kind: 'filter', filter: question.threshold ? 'forall' : filter, values, states, at };
  }

  private *quantified(): Descent<Term> {
    const { cursor } = this;
    const first = cursor.take();
    cursor.expect('[');
    this.inPath = true;
    const path = yield this.enclosed();
    cursor.expect(']');
    return { kind: 'quantifier', quantifier: first.image as 'E' | 'A', path, at: cursor.spanFrom(first) };
  }

  /** The condition between the brackets of S or LRA. */
  private *lasting(word: string): Descent<Term> {
    const operand = yield this.enclosed();
    if (operand.kind !== 'temporal') return operand;
    const message = `${word} takes a condition on states and no path, as in ${word}=? [ x=0 ]`;
    throw InputError.of('syntax', message, operand.at);
  }

  /** What follows the states of `{states}{min}{max}`. */
  private olderFilter(): Filter {
    const { cursor } = this;
    cursor.expect('}');
    const asked = new Set<Filter>();
    while (cursor.accept('{')) {
      if (!cursor.sees('min') && !cursor.sees('max')) throw cursor.unexpected('min or max');
      asked.add(cursor.take().image as Filter);
      cursor.expect('}');
    }
    return asked.size === 2 ? 'range' : ([...asked][0] ?? 'state');
  }

  private *rewardSpan(): Descent<Term, RewardTerm['span']> {
    const { cursor } = this;
    const at = cursor.span(cursor.peek());
    if (cursor.accept('C', '<='))
      return { kind: 'cumulative', measure: 'natural', amount: yield* this.limit() };
    if (cursor.accept('I', '=')) return { kind: 'instant', measure: 'natural', amount: yield* this.limit() };
    if (cursor.sees('C', '^')) throw unsupported('rewards gathered up to a reward bound', at);
    if (cursor.accept('C')) return { kind: 'total' };
    const isLongRun = (cursor.sees('S') || cursor.sees('LRA')) && [']', '{'].includes(cursor.peek(1).image);
    if (isLongRun && cursor.take()) return { kind: 'long-run' };
    return { kind: 'path', path: yield this.enclosed() };
  }

  private *filter(): Descent<Term> {
    const { cursor } = this;
    const first = cursor.take();
    cursor.expect('(');
    const { name, at } = cursor.named(cursor.peek());
    const filter = FILTERS.find((known) => known === (FILTER_SIGNS.get(name) ?? name));
    if (name === 'store') throw unsupported(`'${name}' filters`, at);
    if (!filter && cursor.peek().kind !== 'name') throw cursor.unexpected('a kind of filter, such as max');
    if (!filter) throw InputError.of('name', `there is no filter '${name}'${suggestion(name, FILTERS)}`, at);
    cursor.take();
    cursor.expect(',');
    const values = yield this.expression(Binding.conditional);
    const states = cursor.accept(',') ? yield this.expression(Binding.conditional) : booleanLiteral(true, at);
    cursor.expect(')');
    return { kind: 'filter', filter, values, states, at: cursor.spanFrom(first) };
  }
}
