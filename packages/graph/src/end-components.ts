import { ComponentSearch } from './components.ts';
import { complement, leadsInto, members, type Mask, type TwoWayGraph } from './graph.ts';
import { backwards, forwards, throughQueue, type Steps } from './steps.ts';

export interface EndComponents {
  readonly count: number;
  /** For each state, the number of its end component, or −1. */
  readonly component: Int32Array;
  /** The choices that belong to an end component. */
  readonly inner: Mask;
}

/** The maximal end components among the given states, made of usable choices. */
export function* endComponents(graph: TwoWayGraph, inside: Mask, usable?: Mask): Steps<EndComponents> {
  const { states, choiceStart, branchStart, target } = graph;
  const inner = new Uint8Array(choiceStart[states]);
  // A choice that only loops is set aside: it would keep its state from being pruned, one state a round.
  const loops = new Uint8Array(inner.length);
  const remaining = new Uint32Array(states);
  // Going backwards, as most branches lead to higher numbers, a state with no inner choice is out at once.
  const out = complement(inside);
  yield* backwards(states, (from, to) => {
    for (let state = to - 1; state >= from; state--) {
      if (out[state]) continue;
      for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
        if (usable && !usable[choice]) continue;
        let leaves = 0;
        let moves = 0;
        for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
          leaves |= out[target[branch]];
          moves |= target[branch] ^ state;
        }
        if (moves === 0) loops[choice] = 1;
        else remaining[state] += inner[choice] = leaves ^ 1;
      }
      if (remaining[state] === 0) out[state] = 1;
    }
  });
  const part = inner.includes(1) ? yield* refine(graph, out, inner, remaining) : undefined;

  const component = new Int32Array(states).fill(-1);
  const numbered = new Map<number, number>();
  let count = 0;
  yield* forwards(states, (from, to) => {
    for (let state = from; state < to; state++) {
      if (!inside[state]) continue;
      if (part && remaining[state] > 0) {
        if (!numbered.has(part[state])) numbered.set(part[state], count++);
        component[state] = numbered.get(part[state]) ?? -1;
      }
      for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
        if (!loops[choice]) continue;
        inner[choice] = 1;
        if (component[state] < 0) component[state] = count++;
      }
    }
  });
  return { count, component, inner };
}

/**
 * Removes from `inner` every choice that can leave its strongly connected component, until none can, and
 * keeps `remaining` the number of inner choices of each state. Returns the components, if any are left.
 */
function* refine(
  graph: TwoWayGraph,
  out: Mask,
  inner: Mask,
  remaining: Uint32Array,
): Steps<Int32Array | undefined> {
  const { states, choiceStart, branchStart, target, owner } = graph;
  const { incomingStart, incoming } = yield* graph.reversed();
  const emptied = new Uint32Array(states);
  const followed = new Uint8Array(target.length);
  const touched: number[] = [];
  let pending = 0;
  let tracking = false;

  const remove = (choice: number): void => {
    inner[choice] = 0;
    if (--remaining[owner[choice]] === 0) emptied[pending++] = owner[choice];
    if (!tracking) return;
    for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) followed[branch] = 0;
    touched.push(owner[choice]);
  };
  const removeIncoming = (from: number, to: number): void => {
    for (let head = from; head < to; head++) {
      for (let index = incomingStart[emptied[head]]; index < incomingStart[emptied[head] + 1]; index++) {
        if (inner[incoming[index]]) remove(incoming[index]);
      }
    }
  };
  function* prune(): Steps<void> {
    yield* throughQueue(() => pending, removeIncoming);
    pending = 0;
  }

  yield* forwards(inner.length, (from, to) => {
    for (let choice = from; choice < to; choice++) {
      if (inner[choice] && leadsInto(graph, choice, out)) remove(choice);
    }
  });
  yield* prune();
  if (!inner.includes(1)) return undefined;

  tracking = true;
  const alive = new Uint8Array(states);
  yield* forwards(inner.length, (from, to) => {
    for (let choice = from; choice < to; choice++) {
      if (!inner[choice]) continue;
      alive[owner[choice]] = 1;
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) followed[branch] = 1;
    }
  });
  const search = new ComponentSearch(graph, followed);
  const part = search.component;
  let open = members(alive);
  const removeLeaving = (from: number, to: number): void => {
    for (let index = from; index < to; index++) {
      const state = open[index];
      for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
        for (let branch = branchStart[choice]; inner[choice] && branch < branchStart[choice + 1]; branch++) {
          if (part[target[branch]] !== part[state]) remove(choice);
        }
      }
    }
  };
  while (open.length > 0) {
    open.forEach((state) => search.forget(state));
    const first = search.count;
    yield* search.search(open);
    yield* forwards(open.length, removeLeaving);
    yield* prune();
    const hasChanged = new Uint8Array(search.count - first);
    touched.splice(0).forEach((state) => (hasChanged[part[state] - first] = 1));
    open = open.filter((state) => remaining[state] > 0 && hasChanged[part[state] - first] === 1);
  }
  return part;
}

/** The states of the end components that have one of the marked choices as an inner choice. */
export function componentsWith(
  graph: TwoWayGraph,
  { count, component, inner }: EndComponents,
  marked: Mask,
): Mask {
  const has = new Uint8Array(count);
  for (let choice = 0; choice < inner.length; choice++) {
    if (inner[choice] && marked[choice]) has[component[graph.owner[choice]]] = 1;
  }
  const result = new Uint8Array(graph.states);
  for (let state = 0; state < result.length; state++) {
    if (component[state] >= 0) result[state] = has[component[state]];
  }
  return result;
}

/** Links the states of each end component: from `first[component]` along `next`, in order, until −1. */
export function linkMembers({ count, component }: EndComponents): { first: Int32Array; next: Int32Array } {
  const first = new Int32Array(count).fill(-1);
  const next = new Int32Array(count > 0 ? component.length : 0);
  for (let state = next.length - 1; state >= 0; state--) {
    if (component[state] < 0) continue;
    next[state] = first[component[state]];
    first[component[state]] = state;
  }
  return { first, next };
}
