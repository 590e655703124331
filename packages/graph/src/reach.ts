import { Attractor } from './attractor.ts';
import type { Components, Visitor } from './components.ts';
import { members, setBits, type Graph, type Mask, type TwoWayGraph } from './graph.ts';
import { forwards, throughQueue, type Steps } from './steps.ts';
import { Workspace } from './workspace.ts';

/**
 * The states from which some strategy reaches `goal` with positive probability, by way of `through` and
 * usable choices. `via` receives, for each of them outside `goal`, a choice that may come a step closer.
 */
export function* canReach(
  graph: Graph,
  goal: Mask,
  through: Mask,
  usable?: Mask,
  via?: Uint32Array,
): Steps<Mask> {
  const flags = goal.slice();
  if (!goal.includes(1)) return flags;
  const order = members(through).reverse();
  const attractor = new Attractor(new Workspace(graph), { flags, bit: 1, needs: 'some', usable, via });
  yield* attractor.grow(order, 0, order.length);
  return flags;
}

/** The states that can take a branch whose `amount` is not 0. The components have the states of `end` settled. */
export function* canEarn(components: Components, amount: Uint32Array, end: Mask): Steps<Mask> {
  const search = new EarningSearch(components.workspace.graph, amount, end);
  // One pass that reads memory in order finds most, and leaves little to the order of the components.
  yield* forwards(end.length, (from, to) => search.descend(end.length - from, end.length - to));
  yield* components.visit(search);
  return search.earning;
}

class EarningSearch implements Visitor {
  readonly earning: Mask;

  constructor(
    private readonly graph: Graph,
    private readonly amount: Uint32Array,
    private readonly end: Mask,
  ) {
    this.earning = new Uint8Array(end.length);
  }

  descend(above: number, to: number): void {
    const { earning } = this;
    for (let state = above - 1; state >= to; state--) earning[state] = this.earns(state);
  }

  singles({ order }: Components, from: number, to: number): void {
    const { earning } = this;
    for (let position = from; position < to; position++)
      earning[order[position]] ||= this.earns(order[position]);
  }

  *several({ order, workspace }: Components, from: number, to: number): Steps<boolean> {
    let any = 0;
    yield* workspace.cover(from, to, (start, end) => {
      for (let position = start; position < end && any === 0; position++) any = this.earns(order[position]);
    });
    yield* workspace.cover(from, to, (start, end) => setBits(this.earning, any, order, start, end));
    return false;
  }

  private earns(state: number): number {
    const { choiceStart, branchStart, target } = this.graph;
    const { amount, earning } = this;
    const last = this.end[state] === 0 ? branchStart[choiceStart[state + 1]] | 0 : 0;
    for (let branch = branchStart[choiceStart[state]] | 0; branch < last; branch++) {
      if (amount[branch] !== 0 || earning[target[branch]] !== 0) return 1;
    }
    return 0;
  }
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
