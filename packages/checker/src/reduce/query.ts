import { finish, TwoWayGraph, type Graph, type Mask, type Steps } from '@pincer/graph';
import type { BoundEnd, Optimum } from '@pincer/language';
import type { Rational } from '@pincer/numeric';
import type { NumberTable, Rates } from '@pincer/statespace';

/** An MDP without variables: a state space, or one derived from it. */
export class Mdp {
  readonly states: number;
  readonly graph: TwoWayGraph;

  constructor(
    shape: Graph,
    /** The probabilities, or the work that gives them. */
    private source: Uint32Array | (() => Steps<Uint32Array>),
    readonly table: NumberTable,
    /** In a PTA, the choices that let time pass. Only strategies that take them for ever count. */
    readonly ticks?: Mask,
    /** In continuous time, where this is the embedded MDP. */
    readonly rates?: Rates,
  ) {
    this.graph = new TwoWayGraph(shape);
    this.states = this.graph.states;
  }

  /** For each branch, an index into the table. */
  get probability(): Uint32Array {
    return typeof this.source === 'function' ? finish(this.probabilities()) : this.source;
  }

  /** The same in steps. In continuous time the first call may take long, as it divides each rate by an exit rate. */
  *probabilities(): Steps<Uint32Array> {
    if (typeof this.source === 'function') this.source = yield* this.source();
    return this.source;
  }

  get branches(): number {
    return this.graph.branchStart[this.graph.choiceStart[this.states]];
  }

  /** Whether no state has more than one choice. */
  get isChain(): boolean {
    return this.graph.choiceStart[this.states] === this.states;
  }

  everyState(): Mask {
    return new Uint8Array(this.states).fill(1);
  }
}

/** The goal counts while the cost spent is from `from` to `to`, which may be Infinity. */
export interface CostWindow {
  /** For each branch, a whole number of units. */
  readonly cost: Uint32Array;
  readonly from: number;
  readonly to: number;
}

/** One operator with its operands evaluated. Earnings are by branch, and like `observed` index the table. */
export type Query = { readonly optimum: Optimum } & (
  | UntilQuery
  | { readonly kind: 'reach'; readonly earnings: Uint32Array; readonly goal: Mask }
  | { readonly kind: 'total'; readonly earnings: Uint32Array }
  | { readonly kind: 'cumulative'; readonly earnings: Uint32Array; readonly steps: number }
  /** The expected value of `observed` after some steps: `I=k`, and with values 0 and 1, `X`. */
  | {
      readonly kind: 'instant' | 'next';
      readonly observed: Uint32Array;
      readonly steps: number;
      /** A step from one of these states leads to where 0 is observed for ever. */
      readonly lost?: Mask;
    }
);

export interface UntilQuery {
  readonly kind: 'until';
  /** Asks for the probability that the until fails. */
  readonly negated: boolean;
  readonly stay: Mask;
  readonly goal: Mask;
  readonly window?: CostWindow;
  /** Goal states that count even before the window opens. */
  readonly won?: Mask;
}

/**
 * The share of the time spent in some states, or what is earned in a unit of time, in the long run. In discrete time
 * every step takes one unit.
 */
export type LongRunQuery = { readonly kind: 'long-run'; readonly optimum: Optimum } & (
  { readonly holds: Mask } | { readonly earnings: Uint32Array }
);

/** An operator with a bound in continuous time: an until, `C<=t` or `I=t`. */
export type TimedQuery = { readonly optimum: Optimum } & (
  | TimedUntilQuery
  | { readonly kind: 'timed-cumulative'; readonly earnings: Uint32Array; readonly time: Rational }
  | { readonly kind: 'timed-instant'; readonly observed: Uint32Array; readonly time: Rational }
);

export interface TimedUntilQuery extends Omit<UntilQuery, 'kind' | 'window'> {
  readonly kind: 'timed-until';
  /** The goal counts between these times. */
  readonly lower?: BoundEnd;
  readonly upper?: BoundEnd;
}

export type AnyQuery = Query | LongRunQuery | TimedQuery;

/** Whether a query is one stage of equations. */
export function isDiscrete(query: AnyQuery): query is Query {
  return !['long-run', 'timed-until', 'timed-cumulative', 'timed-instant'].includes(query.kind);
}

export function isProbability(query: AnyQuery): boolean {
  return query.kind === 'next' || 'stay' in query || 'holds' in query;
}

export function opposite(optimum: Optimum): Optimum {
  return optimum === 'max' ? 'min' : 'max';
}
