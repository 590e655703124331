import {
  canReach,
  certaintiesMax,
  certaintiesMin,
  choicesWithin,
  choicesWithout,
  complement,
  componentsWith,
  difference,
  endComponents,
  intersection,
  owners,
} from '@pincer/graph';
import type { Certainties, EndComponents, Mask, Steps } from '@pincer/graph';
import type { Optimum } from '@pincer/language';
import type { Mdp } from './query.ts';

/** What the graph says of a state's value. In a negated until, 0 and 1 are the values of the until itself. */
export const Role = {
  open: 0,
  zero: 1,
  one: 2,
  infinite: 3,
  /** Constant in the epochs to come but not in those before, so that the state needs a slot. */
  heldAtZero: 4,
  heldAtOne: 5,
} as const;

/** The qualitative part of an answer, which leaves equations with a single solution for the open states. */
export interface Classification {
  readonly role: Uint8Array;
  /** The choices that an optimal strategy may take; by default all. */
  readonly usable?: Mask;
  readonly collapsed?: EndComponents;
  /** Writes an optimal choice for the states that are not open, where not every choice is. */
  readonly settle?: (choices: Uint32Array) => Steps<unknown>;
}

export function roles(states: number, ...sets: (readonly [Mask, number])[]): Uint8Array {
  const role = new Uint8Array(states);
  for (const [mask, value] of sets) {
    for (let state = 0; state < states; state++) if (mask[state]) role[state] = value;
  }
  return role;
}

/**
 * Prob0 and Prob1. A strategy of a PTA may not stop time, so it can shun the goal by staying in an end
 * component only if time passes there; it must leave any other, which is therefore collapsed.
 */
export function* certainties(mdp: Mdp, optimum: Optimum, stay: Mask, goal: Mask): Steps<Certainties> {
  const { graph, ticks } = mdp;
  if (mdp.isChain) return yield* certaintiesMin(graph, goal, stay);
  if (optimum === 'max') return yield* certaintiesMax(graph, goal, stay);
  if (!ticks) return yield* certaintiesMin(graph, goal, stay);
  const collapsed = yield* endComponents(graph, difference(stay, goal));
  return yield* certaintiesMin(
    graph,
    goal,
    difference(stay, componentsWith(graph, collapsed, ticks)),
    collapsed,
  );
}

function takeAny({ graph }: Mdp, states: Mask, allowed: Mask, choices: Uint32Array): void {
  for (let choice = allowed.length - 1; choice >= 0; choice--) {
    if (allowed[choice] && states[graph.owner[choice]]) choices[graph.owner[choice]] = choice;
  }
}

export function* classifyUntil(mdp: Mdp, optimum: Optimum, stay: Mask, goal: Mask): Steps<Classification> {
  const { graph } = mdp;
  const { zero, one, collapsed } = yield* certainties(mdp, optimum, stay, goal);
  return {
    role: roles(mdp.states, [zero, Role.zero], [one, Role.one]),
    collapsed,
    *settle(choices) {
      if (optimum === 'max') yield* canReach(graph, goal, one, yield* choicesWithin(graph, one), choices);
      else takeAny(mdp, zero, yield* choicesWithin(graph, zero), choices);
    },
  };
}

/** The reward is infinite under a strategy that may miss the goal. */
export function* classifyReach(
  mdp: Mdp,
  optimum: Optimum,
  earnings: Uint32Array,
  goal: Mask,
): Steps<Classification> {
  return optimum === 'max' || mdp.isChain
    ? yield* classifyMostReward(mdp, earnings, goal)
    : yield* classifyLeastReward(mdp, earnings, goal);
}

function* classifyMostReward(mdp: Mdp, earnings: Uint32Array, goal: Mask): Steps<Classification> {
  const { graph } = mdp;
  const { zero: shunning, one: sure, collapsed } = yield* certainties(mdp, 'min', mdp.everyState(), goal);
  const before = complement(goal);
  const earning = complement(choicesWithout(graph, earnings));
  // Only a PTA has end components here: loops in no time, which can be taken as often as one likes.
  const endless = collapsed && (yield* canReach(graph, componentsWith(graph, collapsed, earning), before));
  const positive = yield* canReach(graph, intersection(owners(graph, earning), before), before);
  const finite = endless ? difference(sure, endless) : sure;
  return {
    role: roles(mdp.states, [complement(positive), Role.zero], [complement(finite), Role.infinite]),
    collapsed,
    *settle(choices) {
      yield* canReach(graph, shunning, before, undefined, choices);
      takeAny(mdp, shunning, yield* choicesWithin(graph, shunning), choices);
    },
  };
}

function* classifyLeastReward(mdp: Mdp, earnings: Uint32Array, goal: Mask): Steps<Classification> {
  const { graph } = mdp;
  const finite = (yield* certaintiesMax(graph, goal, mdp.everyState())).one;
  const usable = yield* choicesWithin(graph, finite);
  const free = intersection(usable, choicesWithout(graph, earnings));
  const zero = (yield* certaintiesMax(graph, goal, finite, free)).one;
  return {
    role: roles(mdp.states, [zero, Role.zero], [complement(finite), Role.infinite]),
    usable,
    // Staying in an end component that earns nothing would look free, though it never arrives.
    collapsed: yield* endComponents(graph, difference(finite, zero), free),
    *settle(choices) {
      yield* canReach(graph, goal, zero, yield* choicesWithin(graph, zero, free), choices);
    },
  };
}

/** The reward of a whole run is finite only if the run ends up in an end component where it earns nothing. */
export function* classifyTotal(mdp: Mdp, optimum: Optimum, earnings: Uint32Array): Steps<Classification> {
  const { graph, ticks } = mdp;
  const all = mdp.everyState();
  const free = choicesWithout(graph, earnings);
  if (optimum === 'min') {
    const resting = yield* endComponents(graph, all, free);
    const goal = componentsWith(graph, resting, ticks ?? free);
    const { settle, ...classification } = yield* classifyLeastReward(mdp, earnings, goal);
    return {
      ...classification,
      *settle(choices) {
        if (settle) yield* settle(choices);
        takeAny(mdp, goal, resting.inner, choices);
      },
    };
  }
  const earning = complement(free);
  const collapsed = yield* endComponents(graph, all);
  const endless = componentsWith(graph, collapsed, earning);
  const positive = yield* canReach(graph, owners(graph, earning), all);
  return {
    role: roles(
      mdp.states,
      [complement(positive), Role.zero],
      [yield* canReach(graph, endless, all), Role.infinite],
    ),
    collapsed,
    *settle(choices) {
      const paying = intersection(earning, collapsed.inner);
      takeAny(mdp, endless, paying, choices);
      yield* canReach(graph, owners(graph, paying), endless, collapsed.inner, choices);
      yield* canReach(graph, endless, all, undefined, choices);
    },
  };
}
