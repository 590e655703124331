import type { Expression, Type, Value } from './expression.ts';
import type { Span } from './source.ts';
import type { Tabulation } from './table.ts';

/** A network of automata with all constants given: what PRISM and JANI text both become. */
export interface Model {
  readonly type: 'dtmc' | 'mdp' | 'pta' | 'ctmc' | 'ma';
  readonly variables: readonly Variable[];
  /** Narrows the initial values: an initial state is any combination of them that satisfies this. */
  readonly initial: Expression;
  readonly automata: readonly Automaton[];
  /** Every way to take a step, those of one automaton alone included. */
  readonly synchronisations: readonly Synchronisation[];
  /** Whether an invariant must hold in every state, as in PRISM. In JANI it only limits the passage of time. */
  readonly invariantsBind: boolean;
  /** Set if a table gives the states and their steps, and no command is ever enabled. */
  readonly tabulation?: Tabulation;
  /** Where the model's type is declared. */
  readonly at: Span;
}

/** An array is one variable an element (`cells[0]`), and an automaton's location is an `int`. */
export interface Variable {
  readonly name: string;
  readonly type: Type;
  /** A clock has the type `real`. */
  readonly isClock: boolean;
  /**
   * A transient variable is no part of the state. It starts each step at its initial value, and only
   * assignments and `step` rewards read it.
   */
  readonly isTransient: boolean;
  /** Set on a transient variable that has a value in each state all the same, which a table gives it. */
  readonly isTabled?: boolean;
  /** Safe integers, or ±Infinity where there is no bound. */
  readonly lowest: number;
  readonly highest: number;
  /** Absent when any value in the range may be initial. */
  readonly initial?: Value;
  /** The name of each value of a location variable. */
  readonly locations?: readonly string[];
  readonly at: Span;
}

export interface Automaton {
  readonly name: string;
  readonly commands: readonly Command[];
  /** In a PTA, time passes only while this holds. */
  readonly invariant?: Expression;
}

export interface Command {
  /** Empty for the silent action. */
  readonly action: string;
  readonly guard: Expression;
  /** A DTMC picks among its enabled steps by the products of their commands' weights, each 1 by default. */
  readonly weight?: Expression;
  /**
   * Set if the command races in continuous time, as all do in a CTMC. A JANI edge has one rate, which its
   * probabilities share out. In PRISM it is `'destinations'`: each has its rate in place of a probability.
   * The rates of a synchronisation multiply, and its commands all have a rate or none has.
   */
  readonly rate?: Expression | 'destinations';
  readonly destinations: readonly Destination[];
  readonly at: Span;
}

export interface Destination {
  readonly probability: Expression;
  readonly assignments: readonly Assignment[];
}

/** Assignments of one level happen at once, in all automata of a step; higher levels see what they wrote. */
export interface Assignment {
  /** The variable, or with `selector` the elements of which its zero-based value picks one. */
  readonly targets: readonly number[];
  readonly selector?: Expression;
  readonly value: Expression;
  readonly level: number;
  /**
   * The target is then a transient variable that gets the drawn value, and `value` only reads it. Draws have levels
   * of their own, and those of one destination and level happen in order.
   */
  readonly draw?: Draw;
  readonly at: Span;
}

/** A value that chance samples, or that the strategy selects. */
export type Draw = Sample | Selection;

export type Distribution = 'DiscreteUniform' | 'Bernoulli' | 'Binomial' | 'Hypergeometric' | 'Zipf';

export type Rounding = 'floor' | 'ceil' | 'truncate';

export interface Sample {
  readonly kind: 'sample';
  /** Where this is false the value is not used, and any will do. */
  readonly isNeeded: Expression;
  readonly distribution: Distribution;
  readonly operands: readonly Expression[];
  readonly enclosureBits?: number;
}

/** A real number that satisfies a condition, in which the target stands for it. */
export interface Selection {
  readonly kind: 'selection';
  readonly isNeeded: Expression;
  /** The condition, and then terms linear in the number. The condition changes only where one of these is 0… */
  readonly operands: readonly Expression[];
  /** …or, if it rounds the number, at an integer. */
  readonly rounds: boolean;
  /** How the number is rounded before it is used, so that all that round alike are one outcome. */
  readonly rounding?: Rounding;
}

/** Each participant takes one of its enabled commands that carry the given action. */
export interface Synchronisation {
  /** The action of the joint step, after hiding and renaming. */
  readonly action: string;
  readonly participants: readonly { readonly automaton: number; readonly action: string }[];
}

/** A reward is the sum of its items. Properties that use the same reward share the object. */
export interface Reward {
  readonly name: string;
  readonly items: readonly RewardItem[];
}

/**
 * - `state`: earned on leaving a state by any step, and what `I=k` observes.
 * - `time`: earned for each unit of time in a state of a PTA, a CTMC or a Markov automaton, and what `I=t` observes.
 * - `action`: earned by a step with that action; read in the state that is left.
 * - `step`: earned by each branch of a command; read after its assignments, transient variables included.
 */
export interface RewardItem {
  readonly on: 'state' | 'time' | 'action' | 'step';
  readonly action?: string;
  readonly guard: Expression;
  readonly value: Expression;
  readonly at: Span;
}
