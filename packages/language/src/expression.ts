import type { Interval, Relation } from '@pincer/numeric';
import type { Span } from './source.ts';

export type Type = 'bool' | 'int' | 'real';

/** An `int` is an exact interval of one integer; a `real` is inexact only where it is irrational. */
export type Value = boolean | Interval;

/**
 * `and`, `or`, `add`, `multiply`, `min` and `max` take any number of operands. An operand of `and` or `or` may lack
 * a value if another decides, and `if` and `select` evaluate only what they need. `if` is condition, value,
 * condition, value, …, otherwise. `select` is a zero-based index and then the elements. `divide` is real,
 * `mod` lies in [0, divisor), `round` takes halves up, `log` is value and base, and `=` and `!=` also compare Booleans.
 */
export type Operator =
  | Relation
  | 'not'
  | 'and'
  | 'or'
  | 'if'
  | 'select'
  | 'negate'
  | 'add'
  | 'subtract'
  | 'multiply'
  | 'divide'
  | 'mod'
  | 'min'
  | 'max'
  | 'floor'
  | 'ceil'
  | 'round'
  | 'truncate'
  | 'abs'
  | 'sign'
  | 'pow'
  | 'log';

/**
 * A type-checked expression in which constants, formulas, functions and arrays are expanded and constant
 * parts folded. Nodes may be shared, and may nest thousands deep: walk them without recursion.
 */
export type Expression = Literal | VariableRead | Operation;

export interface Literal {
  readonly kind: 'literal';
  readonly type: Type;
  readonly value: Value;
  readonly at: Span;
}

export interface VariableRead {
  readonly kind: 'variable';
  readonly type: Type;
  /** An index into `Model.variables`. */
  readonly variable: number;
  readonly at: Span;
}

export interface Operation {
  readonly kind: 'operation';
  readonly type: Type;
  readonly operator: Operator;
  readonly operands: readonly Expression[];
  /** The nodes in and below this one, a shared node counted each time it is used. */
  readonly size?: number;
  /** On a `select` that stands for a run-time check: what it means that the index is out of range. */
  readonly fault?: string;
  /** On a `pow` or `log`: the precision of an irrational result, if it is not the usual one. */
  readonly enclosureBits?: number;
  readonly at: Span;
}
