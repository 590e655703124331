import { TwoWayGraph, type Graph, type Mask } from '@pincer/graph';
import type { Optimum } from '@pincer/language';
import type { NumberTable } from '@pincer/statespace';

/** An MDP without variables: a state space, or one derived from it. */
export class Mdp {
  readonly states: number;
  readonly graph: TwoWayGraph;

  constructor(
    shape: Graph,
    /** For each branch, an index into the table. */
    readonly probability: Uint32Array,
    readonly table: NumberTable,
    /** In a PTA, the choices that let time pass. Only strategies that take them for ever count. */
    readonly ticks?: Mask,
  ) {
    this.graph = new TwoWayGraph(shape);
    this.states = this.graph.states;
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

export function isProbability({ kind }: Query): boolean {
  return kind === 'until' || kind === 'next';
}

export function opposite(optimum: Optimum): Optimum {
  return optimum === 'max' ? 'min' : 'max';
}
