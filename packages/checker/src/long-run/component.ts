import { forwards, TwoWayGraph, type EndComponents, type Mask, type Steps } from '@pincer/graph';
import type { Optimum } from '@pincer/language';
import { Interval } from '@pincer/numeric';
import type { LongRunQuery, Mdp } from '../reduce/query.ts';

/**
 * How a run moves and what it earns, as indices into the table. All is reckoned for one unit of time, or in an
 * immediate state for one step, so in discrete time and in such a state the rates are the probabilities.
 */
export interface Accounts {
  /** By branch. */
  readonly rate: Uint32Array;
  readonly earnings: Uint32Array;
  /** By state: 1, or 0 if it is immediate. */
  readonly time: Mask;
}

/** An end component as an MDP of its own. Its _gain_ is the best reward for each unit of time in the long run. */
export interface Component extends Accounts {
  readonly optimum: Optimum;
  readonly graph: TwoWayGraph;
  readonly numbers: readonly Interval[];
}

/** A share of the time is the reward that earns the mean time of each visit to those states. */
export function* accountsOf(mdp: Mdp, query: LongRunQuery): Steps<Accounts> {
  const { states, rates, table } = mdp;
  const { choiceStart, branchStart } = mdp.graph;
  const rate = rates?.branch ?? mdp.probability;
  const time = new Uint8Array(states);
  const earnings = 'earnings' in query ? query.earnings : new Uint32Array(rate.length);
  const holds = 'holds' in query ? query.holds : undefined;
  yield* forwards(states, (from, to) => {
    for (let state = from; state < to; state++) {
      const exit = rates ? rates.exit[state] : 1;
      time[state] = exit === 0 ? 0 : 1;
      if (exit === 0 || !holds?.[state]) continue;
      const [visit, end] = [table.quotient(1, exit), branchStart[choiceStart[state + 1]]];
      for (let branch = branchStart[choiceStart[state]]; branch < end; branch++) earnings[branch] = visit;
    }
  });
  return { rate, earnings, time };
}

export function isChain({ graph }: Component): boolean {
  return graph.choiceStart[graph.states] === graph.states;
}

export function rewardOf({ graph, rate, earnings, numbers }: Component, choice: number): Interval {
  let sum = Interval.ZERO;
  for (let branch = graph.branchStart[choice]; branch < graph.branchStart[choice + 1]; branch++)
    if (earnings[branch] !== 0) sum = sum.add(numbers[rate[branch]].multiply(numbers[earnings[branch]]));
  return sum;
}

/** Cuts the maximal end components out of an MDP. In each, the states that were found last come first. */
export class Cutter {
  private constructor(
    private readonly mdp: Mdp,
    private readonly optimum: Optimum,
    private readonly accounts: Accounts,
    private readonly ends: EndComponents,
    /** The states of component k are `members[start[k]]` up to `members[start[k + 1]]`. */
    private readonly start: Uint32Array,
    private readonly members: Uint32Array,
    /** For each of them, its number within the component. */
    private readonly local: Uint32Array,
  ) {}

  static *of(mdp: Mdp, optimum: Optimum, accounts: Accounts, ends: EndComponents): Steps<Cutter> {
    const { states } = mdp;
    const { count, component } = ends;
    const start = new Uint32Array(count + 1);
    const [members, local] = [new Uint32Array(states), new Uint32Array(states)];
    yield* forwards(states, (from, to) => {
      for (let state = states - 1 - from; state >= states - to; state--)
        if (component[state] >= 0) local[state] = start[component[state] + 1]++;
    });
    for (let index = 0; index < count; index++) start[index + 1] += start[index];
    yield* forwards(states, (from, to) => {
      for (let state = from; state < to; state++)
        if (component[state] >= 0) members[start[component[state]] + local[state]] = state;
    });
    return new Cutter(mdp, optimum, accounts, ends, start, members, local);
  }

  statesOf(index: number): Uint32Array {
    return this.members.subarray(this.start[index], this.start[index + 1]);
  }

  *cut(index: number): Steps<Component> {
    const { mdp, optimum, accounts, local } = this;
    const { inner } = this.ends;
    const whole = mdp.graph;
    const states = this.statesOf(index);
    let [choices, branches] = [0, 0];
    yield* forwards(states.length, (from, to) => {
      for (let own = from; own < to; own++) {
        const [first, end] = [whole.choiceStart[states[own]], whole.choiceStart[states[own] + 1]];
        choices += end - first;
        branches += whole.branchStart[end] - whole.branchStart[first];
      }
    });
    const [choiceStart, branchStart] = [states.length, choices].map((count) => new Uint32Array(count + 1));
    const time = new Uint8Array(states.length);
    const [target, rate, earnings] = [0, 0, 0].map(() => new Uint32Array(branches));
    yield* forwards(states.length, (from, to) => {
      let kept = choiceStart[from];
      let written = branchStart[kept];
      for (let own = from; own < to; choiceStart[++own] = kept) {
        const state = states[own];
        time[own] = accounts.time[state];
        for (let choice = whole.choiceStart[state]; choice < whole.choiceStart[state + 1]; choice++) {
          if (!inner[choice]) continue;
          for (let branch = whole.branchStart[choice]; branch < whole.branchStart[choice + 1]; branch++) {
            target[written] = local[whole.target[branch]];
            rate[written] = accounts.rate[branch];
            earnings[written++] = accounts.earnings[branch];
          }
          branchStart[++kept] = written;
        }
      }
    });
    choices = choiceStart[states.length];
    branches = branchStart[choices];
    return {
      optimum,
      graph: new TwoWayGraph({
        choiceStart,
        branchStart: branchStart.subarray(0, choices + 1),
        target: target.subarray(0, branches),
      }),
      rate: rate.subarray(0, branches),
      earnings: earnings.subarray(0, branches),
      time,
      numbers: mdp.table.values,
    };
  }
}
