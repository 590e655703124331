import type { Interval } from '@pincer/numeric';
import type { Type } from './expression.ts';
import type { Diagnostic, Span } from './source.ts';

/** A model that is given state by state, as the field's exchange formats have it. */
export interface StateTable {
  readonly type: 'dtmc' | 'mdp' | 'ctmc' | 'ma';
  readonly states: number;
  readonly initial: Uint32Array;
  /** As in a state space, but a state may have no choice, and a branch the weight 0. A chain's state has one choice at most. */
  readonly choiceStart: Uint32Array;
  readonly branchStart: Uint32Array;
  readonly target: Uint32Array;
  /** Like all numbers, an index into `numbers`, which starts with 0 and 1. No weight is negative. */
  readonly weight: Uint32Array;
  readonly numbers: readonly Interval[];
  /** 1 for each choice that races. A state has one such at most. Its weights are rates, unless there is an `exitRate`. */
  readonly races: Uint8Array;
  /** By choice, the rate that its probabilities share out. */
  readonly exitRate?: Uint32Array;
  /** By choice, an index into `actions`. */
  readonly action: Uint32Array;
  readonly actions: readonly string[];
  /** By state. A Boolean is 0 or 1, and a real an index into `numbers`. */
  readonly variables: readonly {
    readonly name: string;
    readonly type: Type;
    readonly values: Float64Array;
  }[];
  /** Without `init`. */
  readonly labels: readonly { readonly name: string; readonly holds: Uint8Array }[];
  readonly rewards: readonly TabledReward[];
  /** By choice, its first line, if the file is a text. */
  readonly line?: Uint32Array;
  readonly warnings: readonly Diagnostic[];
  readonly at: Span;
}

/** In continuous time a state's reward is for each unit of time. */
export interface TabledReward {
  readonly name: string;
  readonly ofStates?: Uint32Array;
  readonly ofBranches?: Uint32Array;
}

/** What a table gives the model that stands for it, whose commands only name the choices. */
export interface Tabulation {
  readonly table: StateTable;
  /** The variable that holds a state's number in the table. */
  readonly index: number;
  /** By variable, its value in each state. One that only a `step` reward reads has one for each branch instead. */
  readonly columns: readonly { readonly values: ArrayLike<number>; readonly isByBranch?: true }[];
  /** By choice, its command among those of the one automaton. */
  readonly command: Uint32Array;
  /** 1 for each state that the table labels `deadlock`. */
  readonly deadlocks?: Uint8Array;
}
