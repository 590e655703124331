import { absorbsInfinity, applyWithInfinity, evaluate, isInfinite } from '@pincer/language';
import type { Expression, Literal, Operation, Value, VariableRead } from '@pincer/language';
import { ArithmeticError, Interval } from '@pincer/numeric';
import type { Layout } from '../layout.ts';
import {
  cases,
  either,
  int,
  narrow,
  ONE,
  remainder,
  select,
  shiftRight,
  subtract,
  wide,
  widen,
  WORD,
  ZERO,
} from '../machine/instructions.ts';
import type { Code, Result } from '../machine/instructions.ts';
import { Memo, type Lookup } from '../machine/memo.ts';
import { MAX_CODE_LENGTH, parameter, Program, SOURCE, TARGET, WIDE, X } from '../machine/program.ts';
import { ANY_INTEGER, isSafe, operationRange, toInteger, type Range } from '../ranges.ts';
import { postorder } from '../walk.ts';
import { Fields, isWide } from './fields.ts';
import { checkedSafe, NARROW_ARITHMETIC, narrowModulo, WIDE_ARITHMETIC, wideModulo } from './integers.ts';

/**
 * Code for a value. With a range it gives a safe integer, wide if the range is, or for a condition 0 or 1.
 * Without one, it gives an index into the number table.
 */
interface Term {
  readonly code: Code;
  readonly range?: Range;
  /** Whether it may leave the case to the exact interpreter. Its value may then lie outside the range. */
  readonly mayGiveUp: boolean;
  readonly isLiteral?: boolean;
}

/** Code up to this length costs less to run in vain than to jump over. */
export const SHORT_CODE = 56;

/** An expression of up to so many nodes is compiled by recursion, which needs no tables. */
const SMALL_EXPRESSION = 100;
const PAGE_BITS = 5;
const SAFE = { lowest: Number.MIN_SAFE_INTEGER, highest: Number.MAX_SAFE_INTEGER };
const NARROW = { lowest: -(2 ** 31), highest: 2 ** 31 - 1 };
const BOOLEAN = { lowest: 0, highest: 1 };
const GIVE_UP = new ArithmeticError('beyond compiled code');

function giveUp(): never {
  throw GIVE_UP;
}

const resultOf = (range: Range | undefined): Result => (range && isWide(range) ? 'wide' : 'int');
const isCheap = ({ code, mayGiveUp }: Term): boolean => !mayGiveUp && code.length <= SHORT_CODE;

function converted(code: Code, from: Result, to: Result): Code {
  return from === to ? code : to === 'wide' ? widen(code) : narrow(code);
}

/**
 * Compiles expressions into code for routines, which reads the packed words at `SOURCE`. Integers are proven or
 * checked to be exact, and other numbers are table indices under memoised exact arithmetic. Whatever is out of the
 * ordinary (overflow, an undefined result) makes the code give up, and the interpreter gives the value or the error.
 */
export class ExpressionCompiler {
  readonly program = new Program();
  readonly memo = new Memo(this.program);
  readonly fields = new Fields(this.program.constant);
  private compiled = new Map<Expression, Term>();
  /** The code of so many nodes is kept, which is enough for a long formula that many commands use. */
  private mostRemembered = 1000;
  /** Those whose code may give up, numbered for it. */
  private readonly interpreted: Expression[] = [];
  private readonly operations = new Map<string, Lookup>();

  private readonly exactInteger = this.exactly((interpret) => toInteger(interpret()));
  private readonly exactIndex = this.exactly((interpret) =>
    this.layout.table.intern(interpret() as Interval),
  );
  private readonly exactOrFalse = this.exactly((interpret) => {
    try {
      return toInteger(interpret());
    } catch {
      return 0;
    }
  });

  private readonly ofInteger = this.memo.tentative((value) => this.layout.table.ofInteger(value));
  private readonly indexOfNarrow = this.memo.of(this.ofInteger);
  private readonly indexOfWide = int(this.program.task(this.ofInteger));
  private readonly integerOf = this.tentative((index) => {
    const value = this.layout.table.integers[index];
    return value === (value | 0) ? value : giveUp();
  });
  private readonly finite = this.tentative((index) =>
    isInfinite(this.layout.table.values[index]) ? giveUp() : index,
  );

  constructor(readonly layout: Layout) {}

  /** Code for 0 or 1. If it is `lenient`, a condition that has no value is false. */
  condition(expression: Expression, lenient = false): Code {
    const term = this.compile(expression);
    if (!term.mayGiveUp) return term.code;
    return this.withFallback(expression, term.code, lenient ? this.exactOrFalse : this.exactInteger, 'int');
  }

  /** Whether evaluating an expression may end in an error or a warning. */
  mayFail(expression: Expression): boolean {
    return this.compile(expression).mayGiveUp;
  }

  /** Code for a Boolean or an integer, wide if the range is. A value that is no safe integer comes out as NaN. */
  integer(expression: Expression): { code: Code; range: Range } {
    const { code, range, mayGiveUp } = this.asInteger(this.compile(expression));
    if (!mayGiveUp) return { code, range };
    const widened = converted(code, resultOf(range), 'wide');
    return { code: this.withFallback(expression, widened, this.exactInteger, 'wide'), range: ANY_INTEGER };
  }

  /** Code for the table index of a number. */
  index(expression: Expression): Code {
    if (expression.kind === 'literal')
      return parameter(this.layout.table.intern(expression.value as Interval));
    const term = this.compile(expression);
    const { code, mayGiveUp } = this.asIndex(term);
    if (!mayGiveUp) return code;
    return this.withFallback(expression, term.range ? code : this.finite(code), this.exactIndex, 'int');
  }

  /** The exact value for the packed words at an address. */
  interpret(expression: Expression, address: number): Value {
    const { layout } = this;
    const { words } = this.program;
    const read = (variable: number) => layout.decode(variable, layout.read(words, address / WORD, variable));
    return evaluate(expression, read, layout);
  }

  private exactly(convert: (interpret: () => Value) => number): Code {
    const task = (expression: number, address: number): number =>
      convert(() => this.interpret(this.interpreted[expression], address));
    return int(this.program.task(task));
  }

  private tentative(task: (first: number, second: number) => number): Lookup {
    return this.memo.of(this.memo.tentative(task));
  }

  private withFallback(expression: Expression, code: Code, task: Code, result: Result): Code {
    const { gaveUp } = this.memo;
    const number = parameter(this.interpreted.push(expression) - 1);
    const exact = this.program.askWide(task, widen(number), widen(SOURCE.value));
    const kept = result === 'wide' ? WIDE : X;
    const fallback = gaveUp.set(ZERO) + converted(exact, 'wide', result);
    return kept.set(code) + either(gaveUp.value, fallback, kept.value, result);
  }

  private compile(root: Expression): Term {
    if (root.kind !== 'operation') return this.leaf(root);
    if (this.compiled.size > this.mostRemembered) this.compiled = new Map();
    const { compiled } = this;
    const isSmall = (root.size ?? Infinity) <= SMALL_EXPRESSION;
    const nodes = compiled.has(root) ? [] : isSmall ? [root] : postorder(root, compiled);
    this.mostRemembered = Math.max(this.mostRemembered, 4 * nodes.length);
    for (const node of nodes) compiled.set(node, this.node(node));
    return compiled.get(root) as Term;
  }

  private readonly node = (node: Expression): Term =>
    node.kind === 'operation'
      ? (this.compiled.get(node) ?? this.operation(node, node.operands.map(this.node)))
      : this.leaf(node);

  private leaf(node: Literal | VariableRead): Term {
    if (node.kind === 'variable') {
      const field = this.layout.field(node.variable);
      const isIndex = this.layout.variables[node.variable].type === 'real';
      return { code: this.fields.value(field), range: isIndex ? undefined : field, mayGiveUp: false };
    }
    const value = toInteger(node.value);
    if (Number.isNaN(value)) return { code: this.index(node), mayGiveUp: false };
    const range = { lowest: value, highest: value };
    return { code: isWide(range) ? wide(value) : parameter(value), range, mayGiveUp: false, isLiteral: true };
  }

  private join(code: Code, range: Range | undefined, operands: readonly Term[], givesUp = false): Term {
    const mayGiveUp = givesUp || operands.some((operand) => operand.mayGiveUp);
    const isShort = code.length <= MAX_CODE_LENGTH / 3;
    return { code: isShort ? code : this.program.outlined(code, resultOf(range)), range, mayGiveUp };
  }

  private asIndex(term: Term): Term {
    const { code, range, isLiteral } = term;
    if (!range) return term;
    if (isLiteral) return { code: parameter(this.layout.table.ofInteger(range.lowest)), mayGiveUp: false };
    const index = isWide(range)
      ? narrow(this.program.askWide(this.indexOfWide, code))
      : this.indexOfNarrow(code);
    return { code: index, mayGiveUp: true };
  }

  private asInteger(term: Term): Term & { range: Range } {
    const { code, range } = term;
    return range ? { ...term, range } : { code: this.integerOf(code), range: NARROW, mayGiveUp: true };
  }

  private operation(node: Operation, operands: readonly Term[]): Term {
    const { operator } = node;
    if (operator === 'if') return this.conditional(operands);
    if (operator === 'select') return this.selection(operands);
    if (operands.length === 1) {
      return ['and', 'or', 'add', 'multiply', 'min', 'max'].includes(operator)
        ? operands[0]
        : this.step(node, operands);
    }
    // The order does not change the value of a junction, so what may be undefined waits for what may decide.
    const isJunction = operator === 'and' || operator === 'or';
    let level =
      isJunction && operands.some(({ mayGiveUp }) => mayGiveUp)
        ? operands.toSorted((a, b) => Number(a.mayGiveUp) - Number(b.mayGiveUp))
        : operands;
    // Pairing neighbours makes a long chain shallow.
    while (level.length > 1) {
      const pairs: Term[] = [];
      for (let at = 0; at < level.length; at += 2)
        pairs.push(at + 1 < level.length ? this.step(node, level.slice(at, at + 2)) : level[at]);
      level = pairs;
    }
    return level[0];
  }

  /** An operation of one or two operands. */
  private step(node: Operation, operands: readonly Term[]): Term {
    const { operator } = node;
    const ranges = operands.map((operand) => operand.range);
    const range = ranges.every((known) => known !== undefined) ? operationRange(operator, ranges) : undefined;
    if (!range) return this.exactStep(node, operands);
    const isNarrow = !isWide(range) && ranges.every((known) => resultOf(known) === 'int');
    const form = isNarrow ? 'int' : 'wide';
    const [a, b] = operands.map((operand) => converted(operand.code, resultOf(operand.range), form));
    if ((operator === 'and' || operator === 'or') && !isCheap(operands[1])) {
      const code = operator === 'and' ? either(a, b, ZERO, 'int') : either(a, ONE, b, 'int');
      return this.join(code, range, operands);
    }
    if (operator === 'mod') {
      const [dividend, divisor] = ranges as Range[];
      if (isNarrow && dividend.lowest >= 0 && divisor.lowest > 0 && !operands[1].mayGiveUp)
        return this.join(remainder(a, b), range, operands);
      const code = (isNarrow ? narrowModulo : wideModulo)(a, b, this.memo.giveUp);
      return this.join(converted(code, form, resultOf(range)), range, operands, divisor.lowest <= 0);
    }
    const code = (isNarrow ? NARROW_ARITHMETIC : WIDE_ARITHMETIC)[operator]?.(a, b);
    // All that is left is to round an integer.
    if (code === undefined) return operands[0];
    if (!isSafe(range)) return this.join(checkedSafe(code, this.memo.giveUp), SAFE, operands, true);
    return this.join(node.type === 'bool' ? code : converted(code, form, resultOf(range)), range, operands);
  }

  private exactStep({ operator, type, enclosureBits }: Operation, operands: readonly Term[]): Term {
    const key = `${operator} ${type} ${enclosureBits}`;
    const arity = operands.length;
    const apply = (first: Interval, second: Interval): Interval => {
      const given = [first, second].slice(0, arity);
      const value = applyWithInfinity({ operator, type, enclosureBits }, given);
      if (typeof value === 'boolean') return value ? Interval.ONE : Interval.ZERO;
      // The interpreter warns of the first infinity, and alone can follow one that has become finite, as in 1/∞.
      if (isInfinite(value)) return this.layout.hasMetInfinity ? value : giveUp();
      if (given.some(isInfinite) && !absorbsInfinity(operator)) giveUp();
      return type === 'real' || value.isExact ? value : giveUp();
    };
    const lookup = this.operations.get(key) ?? this.tentative(this.layout.table.memoise(apply));
    this.operations.set(key, lookup);
    const [a, b] = operands.map((operand) => this.asIndex(operand).code);
    if (type === 'int') return this.join(this.integerOf(lookup(a, b)), NARROW, operands, true);
    // The indices 0 and 1 are the numbers 0 and 1, so they serve as truth values.
    return this.join(lookup(a, b), type === 'bool' ? BOOLEAN : undefined, operands, true);
  }

  /** Brings alternatives to one form: all narrow, all wide, or all table indices. */
  private alternatives(given: readonly Term[]): { terms: Term[]; range?: Range } {
    const ranges = given.map((term) => term.range);
    if (!ranges.every((known) => known !== undefined))
      return { terms: given.map((term) => this.asIndex(term)) };
    const range = operationRange('select', [BOOLEAN, ...ranges]);
    const terms = given.map((term) => ({
      ...term,
      code: converted(term.code, resultOf(term.range), resultOf(range)),
    }));
    return { terms, range };
  }

  private conditional(operands: readonly Term[]): Term {
    let rest = operands[operands.length - 1];
    for (let index = operands.length - 3; index >= 0; index -= 2) {
      const test = operands[index];
      const { terms, range } = this.alternatives([operands[index + 1], rest]);
      const [a, b] = terms.map(({ code }) => code);
      const code = terms.every(isCheap) ? select(test.code, a, b) : either(test.code, a, b, resultOf(range));
      rest = this.join(code, range, [test, ...terms]);
    }
    return rest;
  }

  private selection([given, ...elements]: readonly Term[]): Term {
    const { program } = this;
    const { terms, range } = this.alternatives(elements);
    const result = resultOf(range);
    const fail = this.memo.giveUp + converted(ZERO, 'int', result);
    const among = (position: Code, arms: readonly Code[]): Code => cases(position, arms, fail, result);
    const position = this.asInteger(given);
    // A wide position that does not fit a word becomes one that is outside the array too.
    const at = converted(position.code, resultOf(position.range), 'int');
    const codes = terms.map(({ code }) => code);
    if (codes.length <= 1 << PAGE_BITS) return this.join(among(at, codes), range, [position], true);
    const pages: Code[] = [];
    for (let first = 0; first < codes.length; first += 1 << PAGE_BITS) {
      const page = among(
        subtract(TARGET.value, parameter(first)),
        codes.slice(first, first + (1 << PAGE_BITS)),
      );
      pages.push(program.outlined(page, result));
    }
    const paged = among(shiftRight(TARGET.value, int(PAGE_BITS)), pages);
    return this.join(program.outlined(paged, result, at), range, [position], true);
  }
}
