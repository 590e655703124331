import { forwards, TwoWayGraph, type EndComponents, type Steps } from '@pincer/graph';
import type { Optimum } from '@pincer/language';
import { Interval } from '@pincer/numeric';
import type { LongRunQuery, Mdp } from '../reduce/query.ts';

/** What a run earns and how long it takes, as indices into the table. */
export interface Accounts {
  /** By branch. */
  readonly earnings: Uint32Array;
  /** By state: the mean time of a visit, which is 0 if the state is immediate. */
  readonly time: Uint32Array;
}

/** An end component as an MDP of its own. Its _gain_ is the best reward for each unit of time in the long run. */
export interface Component extends Accounts {
  readonly optimum: Optimum;
  readonly graph: TwoWayGraph;
  readonly probability: Uint32Array;
  readonly numbers: readonly Interval[];
}

/** A share of the time is the reward that equals the time in those states. */
export function* accountsOf({ states, graph, rates, table }: Mdp, query: LongRunQuery): Steps<Accounts> {
  const { choiceStart, branchStart, target } = graph;
  const time = new Uint32Array(states).fill(1);
  if (rates) {
    yield* forwards(states, (from, to) => {
      for (let state = from; state < to; state++)
        time[state] = rates.exit[state] && table.quotient(1, rates.exit[state]);
    });
  }
  if ('earnings' in query) return { earnings: query.earnings, time };
  const earnings = new Uint32Array(target.length);
  yield* forwards(states, (from, to) => {
    for (let state = from; state < to; state++) {
      const end = query.holds[state] ? branchStart[choiceStart[state + 1]] : 0;
      for (let branch = branchStart[choiceStart[state]]; branch < end; branch++)
        earnings[branch] = time[state];
    }
  });
  return { earnings, time };
}

export function isChain({ graph }: Component): boolean {
  return graph.choiceStart[graph.states] === graph.states;
}

/** What a choice earns on average. */
export function rewardOf({ graph, probability, earnings, numbers }: Component, choice: number): Interval {
  const [first, end] = [graph.branchStart[choice], graph.branchStart[choice + 1]];
  if (earnings.subarray(first, end).every((index) => index === earnings[first]))
    return numbers[earnings[first]];
  let sum = Interval.ZERO;
  for (let branch = first; branch < end; branch++)
    sum = sum.add(numbers[probability[branch]].multiply(numbers[earnings[branch]]));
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
    const [choiceStart, branchStart, time] = [states.length + 1, choices + 1, states.length].map(
      (length) => new Uint32Array(length),
    );
    const [target, probability, earnings] = [0, 0, 0].map(() => new Uint32Array(branches));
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
            probability[written] = mdp.probability[branch];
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
      probability: probability.subarray(0, branches),
      earnings: earnings.subarray(0, branches),
      time,
      numbers: mdp.table.values,
    };
  }
}
