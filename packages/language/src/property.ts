import type { Ltl } from '@pincer/ltl';
import type { Rational } from '@pincer/numeric';
import type { Expression, Operator, Type } from './expression.ts';
import type { Reward } from './model.ts';
import type { Span } from './source.ts';

export interface Property {
  readonly name: string;
  /** Without a filter at the top, it is asked of the initial states. */
  readonly formula: Formula;
  readonly at: Span;
}

export type Optimum = 'min' | 'max';

/**
 * Something with a value in each state. A threshold is a comparison: `P>=p [ψ]` is `Pmin=? [ψ] >= p`.
 * Every largest part that the variables alone decide is one `expression`, and named properties are expanded.
 */
export type Formula = { readonly type: Type; readonly at: Span } & (
  | { readonly kind: 'expression'; readonly expression: Expression }
  | { readonly kind: 'initial' | 'deadlock' }
  | {
      readonly kind: 'operation';
      readonly operator: Operator;
      readonly operands: readonly Formula[];
      readonly enclosureBits?: number;
    }
  | { readonly kind: 'probability'; readonly optimum: Optimum; readonly path: Path }
  | { readonly kind: 'reward'; readonly optimum: Optimum; readonly reward: Reward; readonly span: RewardSpan }
  | {
      readonly kind: 'quantifier';
      readonly quantifier: 'E' | 'A';
      readonly path: LtlPath;
      /** The same path, if it is one until with a last step. */
      readonly bounded?: Path;
    }
  | { readonly kind: 'filter'; readonly filter: Filter; readonly values: Formula; readonly states: Formula }
);

/**
 * `state` needs exactly one state, and `range` is the smallest interval that holds all the values. The last four
 * differ from state to state: `argmin` and `argmax` hold in those of the filter's states that have the extreme value,
 * and `print` and `printall` have the value of their operand.
 */
export type Filter =
  | 'min'
  | 'max'
  | 'sum'
  | 'avg'
  | 'count'
  | 'forall'
  | 'exists'
  | 'first'
  | 'state'
  | 'range'
  | 'argmin'
  | 'argmax'
  | 'print'
  | 'printall';

/** `G`, `W` and `R` are negated untils: `G a` is `!(true U !a)`. `long-run` is `S`: the share of the time in `goal`. */
export type Path =
  | LtlPath
  | { readonly kind: 'next'; readonly goal: Formula }
  | { readonly kind: 'long-run'; readonly goal: Formula }
  | {
      readonly kind: 'until';
      readonly negated: boolean;
      readonly stay: Formula;
      readonly goal: Formula;
      readonly bound?: PathBound;
    };

export interface LtlPath {
  readonly kind: 'ltl';
  readonly formula: Ltl;
  readonly atoms: readonly Formula[];
  /** The atoms as they were written. */
  readonly names: readonly string[];
}

/** The goal counts only while the number of steps, the time or the reward gathered is within the ends. */
export interface PathBound {
  readonly measure: 'steps' | 'time' | Reward;
  readonly lower?: BoundEnd;
  readonly upper?: BoundEnd;
  readonly at: Span;
}

export interface BoundEnd {
  readonly value: Rational;
  readonly strict: boolean;
}

/** How long a reward is gathered: `F goal`, until a co-safe formula holds, `C`, `C<=k`, `I=k`, or `S` for its mean in the long run. */
export type RewardSpan =
  | LtlPath
  | { readonly kind: 'reach'; readonly goal: Formula }
  | { readonly kind: 'total' }
  | { readonly kind: 'long-run' }
  | { readonly kind: 'cumulative' | 'instant'; readonly measure: 'steps'; readonly amount: number }
  | { readonly kind: 'cumulative' | 'instant'; readonly measure: 'time'; readonly amount: Rational };
