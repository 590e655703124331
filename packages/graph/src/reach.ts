// States are numbered breadth first, so most branches lead to higher numbers. One pass from the last state to the
// first, which reads memory in order, therefore settles most of them, and a backward search does the rest.
import { endComponents, linkMembers, type EndComponents } from './end-components.ts';
import { complement, difference, leadsInto, members, type Mask, type TwoWayGraph } from './graph.ts';
import { backwards, forwards, throughQueue, type Steps } from './steps.ts';

/**
 * The states from which some strategy reaches `goal` with positive probability, by way of `through` and
 * usable choices. `via` receives, for each of them outside `goal`, a choice that may come a step closer.
 */
export function* canReach(
  graph: TwoWayGraph,
  goal: Mask,
  through: Mask,
  usable?: Mask,
  via?: Uint32Array,
): Steps<Mask> {
  const reached = goal.slice();
  if (!goal.includes(1)) return reached;
  const queue = new Uint32Array(graph.states);
  yield* addNeighbours(graph, reached, through, usable, via);
  // Any state that the second pass misses leads only to states that this pass found after looking at it.
  let tail = yield* addNeighbours(graph, reached, through, usable, via, queue);
  if (tail === 0) return reached;

  const { owner } = graph;
  const { incomingStart, incoming } = yield* graph.reversed();
  const visit = (from: number, to: number): void => {
    for (let head = from; head < to; head++) {
      for (
        let index = incomingStart[queue[head]], end = incomingStart[queue[head] + 1];
        index < end;
        index++
      ) {
        const choice = incoming[index];
        const state = owner[choice];
        if (reached[state] || !through[state] || (usable && !usable[choice])) continue;
        reached[state] = 1;
        queue[tail++] = state;
        if (via) via[state] = choice;
      }
    }
  };
  yield* throughQueue(() => tail, visit);
  return reached;
}

/** The states from which some path of at most this many steps leads into `goal`. */
export function* withinSteps(graph: TwoWayGraph, goal: Mask, steps: number): Steps<Mask> {
  if (steps < 0) return new Uint8Array(graph.states);
  const reached = goal.slice();
  const queue = new Uint32Array(graph.states);
  const start = members(goal);
  queue.set(start);
  const { owner } = graph;
  const { incomingStart, incoming } = yield* graph.reversed();
  let [tail, levelEnd, distance] = [start.length, start.length, 0];
  const visit = (from: number, to: number): void => {
    for (let head = from; head < to; head++) {
      if (head === levelEnd) [levelEnd, distance] = [tail, distance + 1];
      if (distance >= steps) continue;
      for (let index = incomingStart[queue[head]]; index < incomingStart[queue[head] + 1]; index++) {
        const state = owner[incoming[index]];
        if (!reached[state]) queue[tail++] = state;
        reached[state] = 1;
      }
    }
  };
  yield* throughQueue(() => tail, visit);
  return reached;
}

/** One pass that adds the states with a choice into `reached`. It lists them in `added`, and gives their count. */
function* addNeighbours(
  graph: TwoWayGraph,
  reached: Mask,
  through: Mask,
  usable?: Mask,
  via?: Uint32Array,
  added?: Uint32Array,
): Steps<number> {
  const { choiceStart } = graph;
  let count = 0;
  yield* backwards(graph.states, (from, to) => {
    for (let state = to - 1; state >= from; state--) {
      if (reached[state] || !through[state]) continue;
      for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
        if ((usable && !usable[choice]) || !leadsInto(graph, choice, reached)) continue;
        reached[state] = 1;
        if (via) via[state] = choice;
        if (added) added[count] = state;
        count++;
        break;
      }
    }
  });
  return count;
}

/**
 * The states from which every strategy of usable choices reaches `goal` with positive probability, by way
 * of `through`. With `collapsed`, that is every strategy that does not stay in one of those end components.
 */
function* cannotAvoid(
  graph: TwoWayGraph,
  goal: Mask,
  through: Mask,
  usable?: Mask,
  collapsed?: EndComponents,
): Steps<Mask> {
  const { states, choiceStart } = graph;
  if (choiceStart[states] === states) return yield* canReach(graph, goal, through, usable);
  const { component, inner } = collapsed?.count ? collapsed : { component: undefined, inner: undefined };
  const links = collapsed && linkMembers(collapsed);
  const reached = goal.slice();

  const open = new Uint8Array(choiceStart[states]);
  /** Marks the state's ways to avoid `reached`, and counts them; −1 if it has no choice that counts. */
  const markOpen = (state: number): number => {
    let count = -1;
    for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
      if ((usable && !usable[choice]) || (inner && inner[choice])) continue;
      count = Math.max(count, 0) + (open[choice] = leadsInto(graph, choice, reached) ? 0 : 1);
    }
    return count;
  };
  yield* backwards(states, (from, to) => {
    for (let state = to - 1; state >= from; state--) {
      if (!reached[state] && through[state] && !(component && component[state] >= 0) && markOpen(state) === 0)
        reached[state] = 1;
    }
  });

  // An end component counts its ways out at its first state. The counts are 1 too high, so that 0 means none at all.
  const counter = (state: number): number =>
    component && links && component[state] >= 0 ? links.first[component[state]] : state;
  const remaining = new Uint32Array(states);
  yield* forwards(states, (from, to) => {
    for (let state = from; state < to; state++) {
      const count = reached[state] || !through[state] ? -1 : markOpen(state);
      if (count >= 0) remaining[counter(state)] = Math.max(remaining[counter(state)], 1) + count;
    }
  });
  const queue = new Uint32Array(states);
  let tail = 0;
  const add = (first: number): void => {
    for (
      let state = first;
      state >= 0;
      state = component && links && component[state] >= 0 ? links.next[state] : -1
    ) {
      reached[state] = 1;
      queue[tail++] = state;
    }
  };
  yield* forwards(states, (from, to) => {
    for (let state = from; state < to; state++) if (remaining[state] === 1) add(state);
  });
  if (tail === 0) return reached;

  const { owner } = graph;
  const { incomingStart, incoming } = yield* graph.reversed();
  const visit = (from: number, to: number): void => {
    for (let head = from; head < to; head++) {
      for (
        let index = incomingStart[queue[head]], end = incomingStart[queue[head] + 1];
        index < end;
        index++
      ) {
        const choice = incoming[index];
        if (!open[choice]) continue;
        open[choice] = 0;
        const state = counter(owner[choice]);
        if (--remaining[state] === 1) add(state);
      }
    }
  };
  yield* throughQueue(() => tail, visit);
  return reached;
}

/** Where the optimal probability of reaching a goal is 0, and where it is 1. */
export interface Certainties {
  readonly zero: Mask;
  readonly one: Mask;
  /** The end components to collapse, so that every strategy leaves the other states. */
  readonly collapsed?: EndComponents;
}

/**
 * Prob0 and Prob1 for the maximum. Once the end components are collapsed, a strategy reaches the goal
 * surely if it can keep clear of Prob0, which takes one pass where the textbook's nested fixpoint takes many.
 */
export function* certaintiesMax(
  graph: TwoWayGraph,
  goal: Mask,
  stay: Mask,
  usable?: Mask,
): Steps<Certainties> {
  const positive = yield* canReach(graph, goal, stay, usable);
  const zero = complement(positive);
  // Where not even Prob0 can be reached, the goal is certain, and end components do not matter.
  const risky = difference(yield* canReach(graph, zero, difference(positive, goal), usable), zero);
  if (!risky.includes(1)) return { zero, one: positive };
  const collapsed = yield* endComponents(graph, risky, usable);
  return { zero, one: complement(yield* cannotAvoid(graph, zero, risky, usable, collapsed)), collapsed };
}

/** Prob0 and Prob1 for the minimum, over the strategies that stay in none of the `collapsed` end components. */
export function* certaintiesMin(
  graph: TwoWayGraph,
  goal: Mask,
  stay: Mask,
  collapsed?: EndComponents,
): Steps<Certainties> {
  const zero = complement(yield* cannotAvoid(graph, goal, stay, undefined, collapsed));
  return { zero, one: complement(yield* canReach(graph, zero, complement(goal))), collapsed };
}
