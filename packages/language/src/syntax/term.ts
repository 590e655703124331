import { ArithmeticError, Interval, Rational, type Relation } from '@pincer/numeric';
import type { Literal, Operator } from '../expression.ts';
import { checkLimit } from '../limits.ts';
import type { Distribution, Rounding } from '../model.ts';
import type { Filter, Optimum } from '../property.ts';
import { InputError, type Span } from '../source.ts';

/** An expression or property as either language writes it: names are not resolved and types not checked. */
export type Term =
  | Literal
  | NameTerm
  | OperationTerm
  | CallTerm
  | ArrayTerm
  | SampleTerm
  | SelectionTerm
  | TemporalTerm
  | ProbabilityTerm
  | QuantifierTerm
  | RewardTerm
  | LongRunTerm
  | FilterTerm
  | { readonly kind: 'irrational'; readonly name: 'e' | 'π'; readonly at: Span }
  | { readonly kind: 'initial' | 'deadlock'; readonly at: Span };

/** A `label` is a name in quotes: a label or a named property. */
export interface NameTerm {
  readonly kind: 'name' | 'label';
  readonly name: string;
  readonly at: Span;
}

/** `realPow` is JANI's power, which is real also for integers. */
export type TermOperator = Exclude<Operator, 'select'> | 'implies' | 'iff' | 'realPow';

export interface OperationTerm {
  readonly kind: 'operation';
  readonly operator: TermOperator;
  readonly operands: readonly Term[];
  readonly at: Span;
}

/** A `call` is of a JANI function. A `builtin` stays a name because a PRISM module can rename it. */
export interface CallTerm {
  readonly kind: 'call' | 'builtin';
  readonly name: string;
  readonly operands: readonly Term[];
  readonly at: Span;
}

export type ArrayTerm = { readonly at: Span } & (
  | { readonly kind: 'array'; readonly elements: readonly Term[] }
  | { readonly kind: 'comprehension'; readonly index: string; readonly length: Term; readonly element: Term }
  | { readonly kind: 'element'; readonly array: Term; readonly index: Term }
);

export interface SampleTerm {
  readonly kind: 'sample';
  readonly distribution: Distribution;
  readonly operands: readonly Term[];
  readonly at: Span;
}

/** Any real number, called `name`, that satisfies the condition. `rounding` is the operator directly around it. */
export interface SelectionTerm {
  readonly kind: 'selection';
  readonly name: string;
  readonly condition: Term;
  readonly rounding?: Rounding;
  readonly at: Span;
}

export type TemporalOperator = 'X' | 'F' | 'G' | 'U' | 'W' | 'R';

export interface TemporalTerm {
  readonly kind: 'temporal';
  readonly operator: TemporalOperator;
  readonly operands: readonly Term[];
  readonly bounds: readonly BoundTerm[];
  readonly at: Span;
}

/** `natural` is time in a model that has it, and steps otherwise. */
export type Duration = 'steps' | 'time' | 'natural';

export interface BoundTerm {
  readonly measure: Duration | RewardSource;
  readonly lower?: EndTerm;
  readonly upper?: EndTerm;
  readonly at: Span;
}

export interface EndTerm {
  readonly value: Term;
  readonly strict: boolean;
}

/** What P, R and S have in common: `=?` or a threshold, and perhaps `min` or `max`. */
export interface Question {
  readonly optimum?: Optimum;
  /** The `=` of `=?`. */
  readonly signAt?: Span;
  readonly threshold?: { readonly relation: Relation; readonly value: Term };
  readonly at: Span;
}

export interface ProbabilityTerm extends Question {
  readonly kind: 'probability';
  readonly path: Term;
}

export interface QuantifierTerm {
  readonly kind: 'quantifier';
  readonly quantifier: 'E' | 'A';
  readonly path: Term;
  readonly at: Span;
}

export interface RewardTerm extends Question {
  readonly kind: 'reward';
  readonly source: RewardSource;
  readonly span:
    /** On `arrival` nothing is gathered: the reward is the value in the first state of the goal. */
    | { readonly kind: 'reach' | 'arrival'; readonly goal: Term }
    | { readonly kind: 'path'; readonly path: Term }
    | { readonly kind: 'total' }
    | { readonly kind: 'long-run' }
    | { readonly kind: 'cumulative' | 'instant'; readonly measure: Duration; readonly amount: Term };
}

export interface LongRunTerm extends Question {
  readonly kind: 'long-run';
  readonly word: 'S' | 'LRA';
  readonly operand: Term;
  /** Set in JANI, where the operand may also be a number. */
  readonly accumulate?: readonly Accumulation[];
}

export type Accumulation = 'steps' | 'time' | 'exit';

/** A structure is picked by a name in quotes or by its number, and is the first if `which` is absent. */
export type RewardSource = { readonly at: Span } & (
  | { readonly kind: 'structure'; readonly which?: Term }
  | { readonly kind: 'elapsed' }
  | { readonly kind: 'expression'; readonly value: Term; readonly accumulate: readonly Accumulation[] }
);

export interface FilterTerm {
  readonly kind: 'filter';
  /** `values` is JANI's set of all values. */
  readonly filter: Filter | 'values';
  readonly values: Term;
  readonly states: Term;
  readonly at: Span;
}

export function booleanLiteral(value: boolean, at: Span): Literal {
  return { kind: 'literal', type: 'bool', value, at };
}

export function integerLiteral(value: number, at: Span): Literal {
  return { kind: 'literal', type: 'int', value: Interval.exactly(Rational.of(value)), at };
}

/** Most numbers of a model are of this form, which is quick to read. */
const SHORT_INTEGER = /^\d{1,15}$/;

/** The exact value of a decimal or a fraction; undefined for any other text. */
export function readNumber(text: string, at: Span): Interval | undefined {
  if (SHORT_INTEGER.test(text)) return Interval.exactly(Rational.of(BigInt(text)));
  checkLimit('numberDigits', text.length + Number(/e[-+]?(\d+)$/i.exec(text)?.[1] ?? 0), at);
  try {
    const value = Rational.parse(text);
    return value?.isFinite ? Interval.exactly(value) : undefined;
  } catch (error) {
    throw error instanceof ArithmeticError ? InputError.of('arithmetic', error.message, at) : error;
  }
}

/** The refusal of a feature, which `what` names in the plural. */
export function unsupported(what: string, at: Span, advice?: string): InputError {
  return InputError.of('unsupported', `${what} are not supported${advice ? `; ${advice}` : ''}`, at);
}
