import { absorbsInfinity, applyWithInfinity, evaluate, isInfinite } from '@pincer/language';
import type { Expression, Operation, Operator, Value } from '@pincer/language';
import { ArithmeticError, Interval } from '@pincer/numeric';
import { maskOf, type Field, type Layout } from '../layout.ts';
import type { TableOperation } from '../number-table.ts';
import { ANY_INTEGER, isSafe, operationRange, toInteger, type Range } from '../ranges.ts';
import { postorder } from '../walk.ts';
import { MAX_CODE_LENGTH, Program } from './program.ts';

/**
 * A JavaScript expression. With a range, it gives a safe integer, or for a condition anything that is loosely
 * equal to 0 or 1. Without one, it gives an index into the number table.
 */
export interface Code {
  readonly text: string;
  readonly range?: Range;
  /** Whether it may throw, to leave the case to the exact interpreter. */
  readonly mayGiveUp: boolean;
  readonly depth: number;
}

const MAX_DEPTH = 24;
const MAX_OPERANDS = 32;
const SAFE = { lowest: Number.MIN_SAFE_INTEGER, highest: Number.MAX_SAFE_INTEGER };
const BOOLEAN = { lowest: 0, highest: 1 };
const GIVE_UP = new ArithmeticError('beyond compiled code');
const INFIX: Partial<Record<Operator, string>> = {
  and: '&&',
  or: '||',
  add: '+',
  subtract: '-',
  multiply: '*',
};

function giveUp(): never {
  throw GIVE_UP;
}

/** A result beyond the safe integers never rounds back into them, so what passes here is exact. */
function safe(value: number): number {
  return Math.abs(value) <= Number.MAX_SAFE_INTEGER ? value : giveUp();
}

function modulo(value: number, divisor: number): number {
  if (divisor <= 0) giveUp();
  const rest = value % divisor;
  return rest < 0 ? rest + divisor : rest;
}

export function numeral(value: number): string {
  return value < 0 ? `(${value})` : `${value}`;
}

/**
 * Compiles expressions over the unpacked variables in `values`. Integers are doubles, proven or checked to be
 * exact, and other numbers are table indices under memoised exact arithmetic. Whatever is out of the
 * ordinary (overflow, an undefined result) makes the code give up, and the interpreter gives the value or the error.
 */
export class ExpressionCompiler {
  readonly program = new Program();
  readonly values: Int32Array | Float64Array;
  private compiled = new Map<Expression, Code>();
  /** The code of so many nodes is kept, which is enough for a long formula that many commands use. */
  private mostRemembered = 1000;
  /** Those whose code may give up, numbered for it. */
  private readonly interpreted: Expression[] = [];
  private readonly operations = new Map<string, TableOperation>();

  constructor(readonly layout: Layout) {
    const small = layout.fields.every(
      (field) => !field || (field.lowest >= -(2 ** 31) && field.highest < 2 ** 31),
    );
    this.values = new (small ? Int32Array : Float64Array)(layout.variables.length);
  }

  /** Statements that unpack variables from `words`, at the offset `o`. */
  unpack(words: string, variables: Iterable<number>): string {
    const read = (field: Field): string =>
      field.bits === 32
        ? `(${words}[o+${field.word}]>>>0)`
        : `(${words}[o+${field.word}]>>${field.shift}&${maskOf(field)})`;
    return this.program.sequence(
      [...variables].map((variable) => {
        const field = this.layout.field(variable);
        return `${this.variable(variable)}=${read(field)}+${numeral(field.lowest)};`;
      }),
    );
  }

  variable(variable: number): string {
    return `${this.program.bind(this.values)}[${variable}]`;
  }

  /** Code for a Boolean or an integer. A value that is no safe integer comes out as NaN. */
  integer(expression: Expression): { text: string; range: Range } {
    const code = this.compile(expression);
    const text = code.range ? code.text : `${this.program.bind(this.layout.table.integers)}[${code.text}]`;
    const isPlain = code.range && !code.mayGiveUp;
    return {
      text: this.withFallback(expression, code, text, this.exactInteger),
      range: (isPlain && code.range) || ANY_INTEGER,
    };
  }

  /** Code for the table index of a number. */
  index(expression: Expression): string {
    const { table } = this.layout;
    if (expression.kind === 'literal') return `${table.intern(expression.value as Interval)}`;
    const code = this.compile(expression);
    const text =
      code.range || !code.mayGiveUp ? this.asIndex(code) : `${this.program.bind(this.finite)}(${code.text})`;
    return this.withFallback(expression, code, text, this.exactIndex);
  }

  /** The exact value for the variables as they are unpacked now. */
  interpret(expression: Expression): Value {
    return evaluate(
      expression,
      (variable) => this.layout.decode(variable, this.values[variable]),
      this.layout,
    );
  }

  private readonly exactInteger = (expression: number): number =>
    toInteger(this.interpret(this.interpreted[expression]));

  private readonly exactIndex = (expression: number): number =>
    this.layout.table.intern(this.interpret(this.interpreted[expression]) as Interval);

  private readonly finite = (index: number): number =>
    isInfinite(this.layout.table.values[index]) ? giveUp() : index;

  private withFallback(
    expression: Expression,
    code: Code,
    text: string,
    fallback: (expression: number) => number,
  ): string {
    if (!code.mayGiveUp) return text;
    const exact = `${this.program.bind(fallback)}(${this.interpreted.push(expression) - 1})`;
    return `${this.program.define(`try{return ${text}}catch{return ${exact}}`)}(0)`;
  }

  private compile(root: Expression): Code {
    if (this.compiled.size > this.mostRemembered) this.compiled = new Map();
    const nodes = postorder(root, this.compiled);
    this.mostRemembered = Math.max(this.mostRemembered, 4 * nodes.length);
    for (const node of nodes) this.compiled.set(node, this.node(node));
    return this.compiled.get(root) as Code;
  }

  private node(node: Expression): Code {
    if (node.kind === 'operation') {
      const operands = node.operands.map((operand) => this.compiled.get(operand) as Code);
      return this.operation(node, operands);
    }
    if (node.kind === 'variable') {
      const isIndex = this.layout.variables[node.variable].type === 'real';
      return this.join(
        this.variable(node.variable),
        isIndex ? undefined : this.layout.field(node.variable),
        [],
      );
    }
    const value = toInteger(node.value);
    return Number.isNaN(value)
      ? this.join(this.index(node), undefined, [])
      : this.join(numeral(value), { lowest: value, highest: value }, []);
  }

  private join(text: string, range: Range | undefined, operands: readonly Code[], givesUp = false): Code {
    const mayGiveUp = givesUp || operands.some((operand) => operand.mayGiveUp);
    const depth = 1 + operands.reduce((deepest, operand) => Math.max(deepest, operand.depth), 0);
    if (depth <= MAX_DEPTH && text.length <= MAX_CODE_LENGTH / 4) return { text, range, mayGiveUp, depth };
    return { text: `${this.program.define(`return ${text}`)}(0)`, range, mayGiveUp, depth: 1 };
  }

  private asIndex({ text, range }: Code): string {
    const { table } = this.layout;
    if (!range) return text;
    if (text === numeral(range.lowest)) return `${table.ofInteger(range.lowest)}`;
    return `${this.program.bind(table)}.ofInteger(${text})`;
  }

  private operation(node: Operation, operands: readonly Code[]): Code {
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
    let level = isJunction
      ? operands.toSorted((a, b) => Number(a.mayGiveUp) - Number(b.mayGiveUp))
      : operands;
    // Pairing neighbours makes a long chain shallow.
    while (level.length > 1) {
      const below = level;
      level = Array.from({ length: Math.ceil(below.length / 2) }, (_, pair) =>
        2 * pair + 1 < below.length ? this.step(node, below.slice(2 * pair, 2 * pair + 2)) : below[2 * pair],
      );
    }
    return level[0];
  }

  /** An operation of one or two operands. */
  private step(node: Operation, operands: readonly Code[]): Code {
    const { operator } = node;
    const ranges = operands.map((operand) => operand.range);
    const range = ranges.every((known) => known !== undefined) ? operationRange(operator, ranges) : undefined;
    if (!range) return this.exactStep(node, operands);
    const [a, b] = operands.map((operand) => operand.text);
    if (operator === 'mod') {
      const isPlain = (ranges[0]?.lowest ?? -1) >= 0 && (ranges[1]?.lowest ?? 0) > 0;
      return this.join(
        isPlain ? `(${a}%${b})` : `${this.program.bind(modulo)}(${a},${b})`,
        range,
        operands,
        !isPlain,
      );
    }
    const text = integerText(operator, a, b);
    if (isSafe(range)) return this.join(text, range, operands);
    return this.join(`${this.program.bind(safe)}(${text})`, SAFE, operands, true);
  }

  private exactStep({ operator, type, enclosureBits }: Operation, operands: readonly Code[]): Code {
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
    const memoised = this.operations.get(key) ?? this.layout.table.memoise(apply);
    this.operations.set(key, memoised);
    const [a, b = '0'] = operands.map((operand) => this.asIndex(operand));
    const text = `${this.program.bind(memoised)}(${a},${b})`;
    // The indices 0 and 1 are the numbers 0 and 1, so they serve as truth values.
    if (type !== 'int') return this.join(text, type === 'bool' ? BOOLEAN : undefined, operands, true);
    const integers = this.program.bind(this.layout.table.integers);
    return this.join(`${this.program.bind(safe)}(${integers}[${text}])`, SAFE, operands, true);
  }

  /** Brings alternatives to one form: all integers, or all table indices. */
  private alternatives(codes: readonly Code[]): { texts: string[]; range?: Range } {
    const ranges = codes.map((code) => code.range);
    if (!ranges.every((known) => known !== undefined))
      return { texts: codes.map((code) => this.asIndex(code)) };
    return { texts: codes.map((code) => code.text), range: operationRange('select', [BOOLEAN, ...ranges]) };
  }

  private conditional(operands: readonly Code[]): Code {
    let rest = operands[operands.length - 1];
    for (let index = operands.length - 3; index >= 0; index -= 2) {
      const { texts, range } = this.alternatives([operands[index + 1], rest]);
      const parts = [operands[index], operands[index + 1], rest];
      rest = this.join(`(${operands[index].text}?${texts[0]}:${texts[1]})`, range, parts);
    }
    return rest;
  }

  private selection(operands: readonly Code[]): Code {
    const [position, ...elements] = operands;
    const { texts, range } = this.alternatives(elements);
    const fail = `return ${this.program.bind(giveUp)}()`;
    const among = (cases: readonly string[]): string => `switch(o){${cases.join('')}}${fail}`;
    let cases = texts.map((text, index) => `case ${index}:return ${text};`);
    let body = among(cases);
    if (cases.length > MAX_OPERANDS) {
      const all = cases;
      cases = Array.from({ length: Math.ceil(all.length / MAX_OPERANDS) }, (_, page) => {
        const name = this.program.define(among(all.slice(page * MAX_OPERANDS, (page + 1) * MAX_OPERANDS)));
        return `case ${page}:return ${name}(o);`;
      });
      body = `switch(Math.floor(o/${MAX_OPERANDS})){${cases.join('')}}${fail}`;
    }
    const at = position.range
      ? position.text
      : `${this.program.bind(this.layout.table.integers)}[${position.text}]`;
    return this.join(`${this.program.define(body)}(${at})`, range, [position], true);
  }
}

function integerText(operator: Operator, a: string, b: string): string {
  switch (operator) {
    case '=':
      return `(${a}==${b})`;
    case 'not':
      return `(!${a})`;
    case 'negate':
      return `(0-${a})`;
    case 'min':
    case 'max':
      return `Math.${operator}(${a},${b})`;
    case 'abs':
    case 'sign':
      return `Math.${operator}(${a})`;
    case 'floor':
    case 'ceil':
    case 'round':
    case 'truncate':
      return a;
    default:
      return `(${a}${INFIX[operator] ?? operator}${b})`;
  }
}
