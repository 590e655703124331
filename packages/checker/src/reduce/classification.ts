import {
  canEarn,
  canReach,
  Chance,
  choicesWithin,
  choicesWithout,
  complement,
  Components,
  componentsWith,
  endComponents,
  evidentChances,
  forwards,
  greatestChances,
  intersection,
  leastChances,
  owners,
  union,
  where,
} from '@pincer/graph';
import type { EndComponents, Mask, Steps } from '@pincer/graph';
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

/** A classification with the components that it was found by, which save the equations a search of their own. */
export interface Classified extends Classification {
  readonly components?: Components;
}

export function roles(states: number, ...sets: (readonly [Mask, number])[]): Uint8Array {
  const role = new Uint8Array(states);
  for (const [mask, value] of sets) {
    for (let state = 0; state < states; state++) if (mask[state]) role[state] = value;
  }
  return role;
}

/** Turns each state's chance into its role, in place. `roleOf` may ask whether the state is marked. */
function* rolesFrom(
  chance: Uint8Array,
  roleOf: (chance: number, isMarked: boolean) => number,
  marked?: Mask,
): Steps<Uint8Array> {
  const table = Uint8Array.from({ length: 2 * (Chance.between + 1) }, (_, key) =>
    roleOf(key >> 1, key % 2 === 1),
  );
  yield* forwards(chance.length, (from, to) => translate(chance, marked, table, from, to));
  return chance;
}

function translate(
  chance: Uint8Array,
  marked: Mask | undefined,
  table: Uint8Array,
  from: number,
  to: number,
): void {
  for (let state = from; state < to; state++) {
    chance[state] = table[2 * chance[state] + (marked === undefined ? 0 : marked[state])];
  }
}

interface Certainties {
  readonly chance: Uint8Array;
  readonly components: Components;
  readonly collapsed?: EndComponents;
}

/** Prob0 and Prob1. By default a path may stay anywhere. */
function* certainties(
  mdp: Mdp,
  optimum: Optimum,
  goal: Mask,
  stay?: Mask,
  collect?: 'between',
): Steps<Certainties> {
  const { graph, ticks } = mdp;
  const chance = yield* evidentChances(goal, stay);
  const components = yield* Components.of(graph, { settled: chance });
  if (optimum === 'max' && !mdp.isChain) {
    return { chance, components, collapsed: yield* greatestChances(components, chance, { collect }) };
  }
  if (ticks && !mdp.isChain) return yield* leastWhileTimePasses(mdp, ticks, goal, { chance, components });
  yield* leastChances(components, chance);
  return { chance, components };
}

/**
 * A strategy of a PTA may not stop time, so it can shun the goal by staying in an end component only if time
 * passes there; it must leave any other, which is therefore collapsed.
 */
function* leastWhileTimePasses(
  mdp: Mdp,
  ticks: Mask,
  goal: Mask,
  { chance: evident, components }: Certainties,
): Steps<Certainties> {
  const noGoal = evident.map((own) => (own === Chance.unknown ? own : Chance.zero));
  const collapsed = yield* greatestChances(components, noGoal, { collect: 'below one' });
  const refuge = union(where(evident, Chance.zero), componentsWith(mdp.graph, collapsed, ticks));
  const before = complement(goal);
  const zero = where((yield* certainties(mdp, 'max', refuge, before)).chance, Chance.one);
  const risky = yield* canReach(mdp.graph, zero, before);
  const chance = zero.map((isZero, state) =>
    isZero ? Chance.zero : risky[state] ? Chance.between : Chance.one,
  );
  return { chance, components, collapsed };
}

function takeAny({ graph }: Mdp, states: Mask, allowed: Mask, choices: Uint32Array): void {
  for (let choice = allowed.length - 1; choice >= 0; choice--) {
    if (allowed[choice] && states[graph.owner[choice]]) choices[graph.owner[choice]] = choice;
  }
}

export function* classifyUntil(mdp: Mdp, optimum: Optimum, stay: Mask, goal: Mask): Steps<Classified> {
  const { graph } = mdp;
  const { chance, components, collapsed } = yield* certainties(mdp, optimum, goal, stay, 'between');
  const role = yield* rolesFrom(chance, (own) =>
    own === Chance.zero ? Role.zero : own === Chance.one ? Role.one : Role.open,
  );
  return {
    role,
    components,
    collapsed,
    *settle(choices) {
      const best = where(role, optimum === 'max' ? Role.one : Role.zero);
      const keeping = yield* choicesWithin(graph, best);
      if (optimum === 'max') yield* canReach(graph, goal, best, keeping, choices);
      else takeAny(mdp, best, keeping, choices);
    },
  };
}

/** The reward is infinite under a strategy that may miss the goal. */
export function* classifyReach(
  mdp: Mdp,
  optimum: Optimum,
  earnings: Uint32Array,
  goal: Mask,
): Steps<Classified> {
  return optimum === 'max' || mdp.isChain
    ? yield* classifyMostReward(mdp, earnings, goal)
    : yield* classifyLeastReward(mdp, earnings, goal);
}

function* classifyMostReward(mdp: Mdp, earnings: Uint32Array, goal: Mask): Steps<Classified> {
  const { graph } = mdp;
  const { chance, components, collapsed } = yield* certainties(mdp, 'min', goal);
  // Only a PTA has end components here: loops in no time, which can be taken as often as one likes.
  const looping =
    collapsed && componentsWith(graph, collapsed, complement(yield* choicesWithout(graph, earnings)));
  const endless = looping && (yield* canReach(graph, looping, complement(goal)));
  const role = yield* rolesFrom(
    chance,
    (own, earns) => (own !== Chance.one ? Role.infinite : earns ? Role.open : Role.zero),
    yield* canEarn(components, earnings, goal),
  );
  endless?.forEach((isEndless, state) => isEndless && (role[state] = Role.infinite));
  return {
    role,
    components,
    collapsed,
    *settle(choices) {
      const shunning = where((yield* certainties(mdp, 'min', goal)).chance, Chance.zero);
      yield* canReach(graph, shunning, complement(goal), undefined, choices);
      takeAny(mdp, shunning, yield* choicesWithin(graph, shunning), choices);
    },
  };
}

function* classifyLeastReward(mdp: Mdp, earnings: Uint32Array, goal: Mask): Steps<Classified> {
  const { graph } = mdp;
  const { chance, components } = yield* certainties(mdp, 'max', goal);
  const role = yield* rolesFrom(
    chance,
    (own, isGoal) => (own !== Chance.one ? Role.infinite : isGoal ? Role.zero : Role.open),
    goal,
  );
  const usable = role.includes(Role.infinite)
    ? yield* choicesWithin(graph, complement(where(role, Role.infinite)))
    : undefined;
  // Those that are not usable do no harm here: they are in no end component, and never reach the goal surely.
  const free = yield* choicesWithout(graph, earnings, role);
  if (!free.includes(1)) return { role, usable, components };

  const forFree = yield* evidentChances(goal);
  // Staying in an end component that earns nothing would look free, though it never arrives.
  const collapsed = yield* greatestChances(components, forFree, { usable: free, collect: 'below one' });
  for (let state = 0; state < role.length; state++)
    if (forFree[state] === Chance.one) role[state] = Role.zero;
  return {
    role,
    usable,
    components,
    collapsed,
    *settle(choices) {
      const zero = where(role, Role.zero);
      yield* canReach(graph, goal, zero, yield* choicesWithin(graph, zero, free), choices);
    },
  };
}

/** The reward of a whole run is finite only if the run ends up in an end component where it earns nothing. */
export function* classifyTotal(mdp: Mdp, optimum: Optimum, earnings: Uint32Array): Steps<Classified> {
  const { graph, ticks } = mdp;
  const all = mdp.everyState();
  const free = yield* choicesWithout(graph, earnings);
  if (optimum === 'min') {
    const resting = yield* endComponents(graph, all, free);
    const goal = componentsWith(graph, resting, ticks ?? free);
    const { settle, ...classification } = yield* classifyLeastReward(mdp, earnings, goal);
    return {
      ...classification,
      *settle(choices) {
        if (settle) yield* settle(choices);
        if (resting) takeAny(mdp, goal, resting.inner, choices);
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
      if (!collapsed) return;
      const paying = intersection(earning, collapsed.inner);
      takeAny(mdp, endless, paying, choices);
      yield* canReach(graph, owners(graph, paying), endless, collapsed.inner, choices);
      yield* canReach(graph, endless, all, undefined, choices);
    },
  };
}
