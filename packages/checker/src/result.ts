import type { EndComponents, Mask } from '@pincer/graph';
import type { Diagnostic, PropertyEntry, Trace } from '@pincer/language';
import type { Automaton } from '@pincer/ltl';
import type { Interval, Precision, Rational, Relation } from '@pincer/numeric';
import type { Bounds, Engine, Isa, IterationMethod, Problem, Progress, Solver } from '@pincer/solver';
import type { StartThread, StateSpace, Unfolding } from '@pincer/statespace';
import type { Claim } from '@pincer/verifier';
import type { Pairs } from './reduce/pairs.ts';

export type Method = IterationMethod | 'exact';
export type Verdict = 'true' | 'false' | 'unknown';
export type Status = 'converged' | 'decided' | 'exact' | 'stalled' | 'timeout' | 'cancelled';

export interface Settings {
  readonly method: Method;
  readonly isa: Isa;
  readonly precision: Precision;
  readonly epsilon: number;
  readonly absolute: boolean;
  /** Seconds for each property. */
  readonly timeout?: number;
  /** Operations for each property, of which a second has about 10^8. They are the same on every machine. */
  readonly maxWork?: number;
  readonly maxStates: number;
  /** Explores where the probability is, and at the limit on states or memory gives bounds from the explored part. */
  readonly partial?: boolean;
  /** Refuses a distribution that sums to nearly 1, where it would be rescaled. */
  readonly strict: boolean;
  /** Also finds a strategy for the outermost operator of an MDP, and checks it. */
  readonly strategy: boolean;
  /** Also finds a `Certificate`, and refuses a property that has none. */
  readonly certificate?: boolean;
  /** Also explains the verdict by paths. */
  readonly witness?: boolean;
  /** Also gives the `Product` of the first operator that has an automaton. */
  readonly product?: boolean;
  /** Explores beyond the goal states too, and converges in every state, for showing them all. */
  readonly everyState: boolean;
  /** Also gives the `Curve` of an outermost operator that has an upper bound, with up to this many points. */
  readonly curvePoints?: number;
  /** Lets one state of a large model stand for all that behave alike. The outcome's `space` is then not the model's own. */
  readonly reduce?: boolean;
  /** How many threads may work at once; by default one. No result depends on it. */
  readonly threads?: number;
}

/** One line of `pincer check --json`. */
export interface Result {
  readonly property: string;
  readonly constants: Readonly<Record<string, string>>;
  /**
   * Decimals rounded outwards, or `infinity`. With a `threshold` they bound the value that is compared with it,
   * and for any other Boolean property its truth as 0 or 1.
   */
  readonly lower: string;
  readonly upper: string;
  /** As `<=1/2`, if the property compares one operator with a constant. */
  readonly threshold?: string;
  readonly verdict?: Verdict;
  readonly exact?: string;
  readonly status: Status;
  readonly sound: boolean;
  readonly method: Method;
  readonly engine: Engine;
  readonly states: number;
  readonly branches: number;
  readonly sweeps: number;
  readonly seconds: Readonly<Record<'parse' | 'explore' | 'preprocess' | 'solve', number>>;
  /** The ways of solving that it took, in order. */
  readonly steps: readonly SolvingStep[];
  /** Why the verdict is unknown or the interval wide, and what to try. */
  readonly reason?: string;
  /** Bounds on what the strategy achieves, if one was asked for. */
  readonly strategy?: { readonly lower: string; readonly upper: string };
  /** What the filters `print` and `printall` list, in the order of the variables' values. */
  readonly printed?: readonly PrintedState[];
  readonly witness?: Witness;
  /** What the certificate proves, if one was asked for and found. */
  readonly certificate?: Pick<Result, 'lower' | 'upper' | 'verdict'>;
}

export interface Witness {
  /** What the paths show, or why there are none. */
  readonly summary: string;
  /** Where they are weighed, each has its probability, and the sum of that and those before it. */
  readonly paths: readonly (Trace & { readonly probability?: Odds; readonly sum?: Odds })[];
  /** Whether they are enough to show it. */
  readonly isComplete: boolean;
}

export type Odds = Pick<Result, 'lower' | 'upper' | 'exact'>;

/** A model and an automaton side by side. The memory of a pair is the automaton's state, once it has read the model's. */
export interface Product extends Pairs {
  readonly automaton: Automaton;
  /** Those of its atoms. */
  readonly names: readonly string[];
  /** Whether the automaton is that of the formula's negation. */
  readonly isNegated: boolean;
  readonly isAccepting: Mask;
  /** The end components past the jumps. The `goal` is the pairs of the ones with an accepting state. */
  readonly ends?: EndComponents;
  readonly goal: Mask;
  /** The pairs on the frontier in which the formula is still open, if there are any. */
  readonly unexplored?: Mask;
}

/** The value of a filter's operand in one state. A truth is bounded as 0 or 1. */
export interface PrintedState extends Pick<Result, 'lower' | 'upper' | 'exact' | 'verdict'> {
  readonly state: Readonly<Record<string, string>>;
  /** Set if it is unknown whether the state satisfies the filter's condition. */
  readonly uncertain?: true;
}

export type SolvingStep = 'graph' | 'iteration' | 'elimination' | 'exact';

/** How the outermost `P` or `R` operator of a property became a problem. The arrays have an entry a state. */
export interface Analysis {
  readonly space: StateSpace;
  readonly quantity: 'probability' | 'reward';
  readonly goal: Uint8Array;
  /**
   * For a bounded property it lacks its `epochs`, and `isBounded` is set. The long run and a bound in continuous time
   * are no single problem, so it is absent there, and each state has a slot of its own.
   */
  readonly problem?: Problem;
  readonly isBounded: boolean;
  /** Set if `problem` is that of a product. A state then has the slot of its pair with the automaton's first step. */
  readonly isLifted?: boolean;
  /**
   * The slot of `problem` that holds the state's value: `ZERO` or `ONE` where the graph decides it (Prob0,
   * Prob1), and −1 where it is infinite. The states of a collapsed end component share a slot.
   */
  readonly slot: Int32Array;
  /** The number of the state's collapsed end component, or −1. */
  readonly endComponent: Int32Array;
  readonly threshold?: { readonly relation: Relation; readonly value: Rational };
}

/** The value of a bounded operator in the first initial state, as its upper bound grows to the one in the property. */
export interface Curve {
  readonly measure: 'time' | 'steps' | 'reward';
  /** In rising order. Each interval holds the value that the operator has with that bound. */
  readonly points: readonly { readonly at: Rational; readonly value: Interval }[];
}

export type Strategy = (Table | { readonly measure: 'automaton'; readonly controller: Controller }) & {
  /** Bounds on the value of the chain that the strategy induces, from the initial states. */
  readonly achieves: Interval;
};

/** A choice for each state and, for a bounded property, for each number of steps or amount of reward spent. */
export interface Table {
  /** What is spent; absent for a strategy without memory. */
  readonly measure?: 'steps' | 'reward';
  /** The index in the state space of the choice to take, with `spent` in units of the measure. */
  choice(state: number, spent?: Rational): number;
  /** Each state with its choice; for a bounded property, with each amount that can have been spent there. */
  entries(): Iterable<{ readonly state: number; readonly spent?: Rational; readonly choice: number }>;
}

/** A strategy that remembers the state of an automaton, as the nodes that it can reach. The first are the initial states'. */
export interface Controller {
  readonly size: number;
  /** What each state of the automaton asks of the rest of a run. */
  memories(): string[];
  /** Whether the strategy aims at the formula's negation. */
  readonly isNegated: boolean;
  /** `choice` is a position among the state's choices. `next` has a node for each branch, or none once nothing matters. */
  node(node: number): { state: number; memory: number; choice: number; next: number[] };
}

/**
 * Values and ranks for the states of a space, which [prove](../../../docs/certificates.md) bounds on a property. Each
 * state as written has those of its stand-in.
 */
export interface Certificate extends Unfolding {
  readonly claim: Claim;
  readonly space: StateSpace;
  /** 1 for the states that need a line. In the others a path ends. */
  readonly isListed: Mask;
  /** A value as it is written, which is exactly what it is. */
  text(side: Side, state: number): string;
  /** Writes a number for each state. Those with the same one have the same value. */
  keys(side: Side, states: Int32Array, into: Float64Array): void;
  /** It may be Infinity. */
  rank(side: Side, state: number): number;
}

export type Side = 'lower' | 'upper';

/** Under `E` and `A` it `isOfPaths`: each branch of the model is a choice. */
export type ShownProduct = Product & { readonly isOfPaths: boolean };

export type Outcome =
  | {
      readonly kind: 'answer';
      readonly entry: PropertyEntry;
      readonly result: Result;
      readonly warnings: readonly Diagnostic[];
      /** Absent if the run ended during exploration. */
      readonly space?: StateSpace;
      /** Absent too if exploration was cut off, as the values of states near its frontier then mean nothing. */
      readonly analysis?: Analysis;
      /** The final bounds for the slots of `analysis.problem`. */
      readonly bounds?: Bounds;
      readonly strategy?: Strategy;
      readonly certificate?: Certificate;
      readonly curve?: Curve;
      readonly product?: ShownProduct;
    }
  | { readonly kind: 'refusal'; readonly entry: PropertyEntry; readonly diagnostics: readonly Diagnostic[] };

export type Activity =
  | { readonly phase: 'explore'; readonly states: number }
  | {
      readonly phase: 'preprocess' | 'proposal' | 'elimination' | 'exact' | 'strategy';
      readonly entry: PropertyEntry;
    }
  | {
      readonly phase: 'iteration';
      readonly entry: PropertyEntry;
      /** Set while the outermost operator is solved: the samples then bound the `traced` slots of this. */
      readonly analysis?: Analysis;
      readonly traced: Uint32Array;
      readonly progress: Progress;
    };

export interface Environment {
  readonly solver: Solver;
  readonly signal?: AbortSignal;
  /** The memory that a state space may take. Checking it takes about three times as much again. */
  readonly maxBytes?: number;
  /** Up to this many states a model is explored whole and as written. Tests set it lower than it is by default. */
  readonly smallStates?: number;
  /** The bytes of the JavaScript heap, where they can be known. */
  readonly heap?: () => { readonly used: number; readonly limit: number };
  /** Without it, exploration keeps to the calling thread. */
  readonly startThread?: StartThread;
  readonly onActivity?: (activity: Activity) => void;
  /** Picks the slots to trace once the outermost operator is analysed; by default the first initial state's. */
  readonly trace?: (analysis: Analysis) => Uint32Array;
}
