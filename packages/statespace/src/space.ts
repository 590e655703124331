import type { Command, Diagnostic, Expression, Model, Reward, Span, Value } from '@pincer/language';
import type { Interval } from '@pincer/numeric';
import type { NumberTable } from './number-table.ts';

/** What a choice came from. */
export interface Origin {
  /** `time` is one tick of the digital clocks; `deadlock` and `unexplored` are added self-loops. */
  readonly kind: 'commands' | 'time' | 'deadlock' | 'unexplored';
  readonly action: string;
  /** The commands that fire together; in a DTMC or a race, those of all the enabled steps. */
  readonly commands: readonly Command[];
}

/**
 * The timing of a CTMC or a Markov automaton, as indices into `numbers`. A state is either _immediate_, and takes no
 * time, or _Markovian_, with one choice in which all its rates race. An added self-loop is Markovian with rate 1.
 */
export interface Rates {
  /** For each state the sum of its rates, self-loops included; the index 0, of the number 0, if it is immediate. */
  readonly exit: Uint32Array;
  /** For each branch: its probability times the exit rate, or in an immediate state just its probability. */
  readonly branch: Uint32Array;
}

/** Numbered states of a model. */
export interface StateList {
  readonly model: Model;
  readonly states: number;
  readonly numbers: readonly Interval[];
  /** A variable's value in each state: a Boolean as 0 or 1, and a real as an index into `numbers`. */
  column(variable: number): Float64Array;
  /** The variables of a state in their order, in bundles that have up to so many bits, or one variable. */
  bundles(bits: number): Bundle[];
}

/**
 * The reachable states as a sparse MDP. States are numbered as they were found, the initial ones first.
 * Every state has a choice, and every branch a positive probability.
 */
export interface StateSpace extends StateList {
  readonly initialStates: number;
  /** If exploration was cut off, 1 for each state of which nothing is known but its variables. It has a self-loop. */
  readonly frontier?: Uint8Array;
  /** No state of the frontier lies less than this many steps from the start. */
  readonly depth: number;
  /** In a PTA, the time that one `time` choice lets pass. */
  readonly tick: number;
  /** The choices of state s are `choiceStart[s]` up to `choiceStart[s + 1]`. */
  readonly choiceStart: Uint32Array;
  /** The branches of choice c are `branchStart[c]` up to `branchStart[c + 1]`. */
  readonly branchStart: Uint32Array;
  readonly target: Uint32Array;
  /** For each branch, an index into `numbers`. In continuous time they are worked out when first asked for. */
  readonly probability: Uint32Array;
  /** The same, in steps between which a cancel can get through. */
  probabilities(): Generator<void, Uint32Array>;
  /** Set in continuous time, where the probabilities are those of the embedded MDP. */
  readonly rates?: Rates;
  /** Arithmetic on the indices of `numbers`. */
  readonly table: NumberTable;
  readonly warnings: readonly Diagnostic[];
  originOf(choice: number): Origin;
  /** The kind of a choice's origin, which is quicker to get. */
  kindOf(choice: number): Origin['kind'];
  /** Likewise its action, for a choice that is no race. */
  actionOf(choice: number): string;
  /**
   * For each branch, the index in `numbers` of what it earns. In a Markovian state that includes the reward for the
   * mean time of a visit. Throws an `InputError` for a faulty reward.
   */
  earnings(reward: Reward): Uint32Array;
  /** For each state, the index in `numbers` of the reward's `state` items, or in continuous time its `time` items. */
  stateRewards(reward: Reward): Uint32Array;
  /** 1 for each state that satisfies the condition, of the given ones or of all. */
  satisfying(condition: Expression, among?: Uint32Array): Uint8Array;
  evaluate(expression: Expression, state: number): Value;
  valuation(state: number): Valuation;
  /** In a PTA, the place of an invariant that keeps time from passing in the state. */
  stoppingInvariant(state: number): Span | undefined;
  packed(state: number): PackedState;
  /** Negative if the first state comes first in the order of the variables' values. */
  compare(first: number, second: number): number;
  /** The number of a state, or −1 if it was not reached. It takes a pass over the states. */
  find(state: PackedState): number;
}

/** The value of each variable that is part of the state, as text. */
export type Valuation = Readonly<Record<string, string>>;

/** A state outside any state space, as its packed words: equal states have equal words. */
export type PackedState = readonly number[];

/** Variables whose values one number tells together. */
export interface Bundle {
  readonly variables: readonly number[];
  /** Writes that number for each of some states. */
  keys(states: Int32Array, into: Float64Array): void;
  /** As in a `column`. */
  valuesOf(key: number): number[];
}

/** The states as written, the initial ones first, each with the state of an explored space that stands for it. */
export interface Unfolding {
  readonly written: StateList;
  /** The stand-ins of a state's targets are the targets of its stand-in. Absent where each state stands for itself. */
  readonly standIn?: Int32Array;
}

export interface Step {
  readonly origin: Origin;
  /** The exit rate, if this is the one choice of a Markovian state. */
  readonly rate?: Interval;
  readonly branches: readonly { readonly probability: Interval; readonly target: PackedState }[];
}

/** Walks a model a state at a time, without exploring it. Its methods throw an `InputError` on a faulty model. */
export interface Simulator {
  /** The model whose commands the origins hold: for a PTA, that with digital clocks. */
  readonly model: Model;
  initialStates(limit: number): PackedState[];
  /** The choices of a state, in the order that a state space gives them. */
  steps(state: PackedState): Step[];
  evaluate(expression: Expression, state: PackedState): Value;
  valuation(state: PackedState): Valuation;
}
