import type { Mask } from './graph.ts';
import { BLOCK, type Steps } from './steps.ts';
import type { Workspace } from './workspace.ts';

/** What stands at a position of an order by components. */
export const Place = {
  /** A state on no cycle. */
  acyclic: 0,
  /** A state whose only cycle is a branch to itself. */
  loop: 1,
  /** The first state of a component of several. */
  first: 2,
  further: 3,
} as const;

/** States, each component of them after those that it leads to. */
export interface Ordering {
  readonly order: Uint32Array;
  /** A `Place` for each position, and one more that is never `further`. */
  readonly place: Uint8Array;
}

/** Which branches a search follows. */
export interface Followed {
  /** None of a state for which this is not 0. */
  readonly settled: Uint8Array;
  /** Only those of these choices. */
  readonly usable?: Mask;
  /** Only those for which this is 0. */
  readonly cost?: Uint32Array;
}

// A state's mark is `UNVISITED`, then the number of its visit, and at last 0 or the end of its component.
const UNVISITED = -1;
const FIRST_VISIT = -(2 ** 30);
/** A frame holds the frame and the low number of the state before, and the state. Its successors lie above it. */
const FRAME = 3;

/**
 * Sorts a range of an order by strongly connected components, with Tarjan's algorithm. It looks at a state's
 * branches once, and all together, so that their cache misses overlap.
 */
export class ComponentSearch {
  private roots = 0;
  private nextRoot = 0;
  /** The next position to fill. States that await their root stand at the other end, from `waiting` on. */
  private placed: number;
  private waiting: number;
  private top = 0;
  private frame = 0;
  /** The earliest visit that the current state is known to reach. */
  private low = UNVISITED;
  private visits = FIRST_VISIT;
  private hasSeveral = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly ordering: Ordering,
    private readonly followed: Followed,
    private readonly from: number,
    private readonly to: number,
  ) {
    this.placed = from;
    this.waiting = to;
  }

  *run(): Steps<void> {
    const { workspace } = this;
    this.ordering.place.fill(Place.acyclic, this.from, this.to);
    yield* workspace.cover(this.from, this.to, (from, to) => this.takeRoots(from, to));
    while (this.advance()) if (workspace.isDue(BLOCK)) yield;
    if (this.hasSeveral) yield* workspace.cover(0, this.roots, (from, to) => this.placeMembers(from, to));
  }

  /** Settled states lead nowhere, so they come first. */
  private takeRoots(from: number, to: number): void {
    const { mark, list } = this.workspace;
    const { order } = this.ordering;
    const { settled } = this.followed;
    let { placed, roots } = this;
    for (let position = from; position < to; position++) {
      const state = order[position];
      if (settled[state] !== 0) {
        order[placed++] = state;
      } else {
        list[roots++] = state;
        mark[state] = UNVISITED;
      }
    }
    this.placed = placed;
    this.roots = roots;
  }

  /** Takes one block of steps, and says whether there are more. */
  private advance(): boolean {
    const { mark, list, heap: stack, graph } = this.workspace;
    const { choiceStart, branchStart, target } = graph;
    const { usable, cost } = this.followed;
    const { order } = this.ordering;
    const { roots } = this;
    let { top, frame, low, visits, nextRoot, placed } = this;
    for (let steps = 0; steps < BLOCK; steps++) {
      if (top === frame && top > 0) {
        const state = stack[top - 1];
        top -= FRAME;
        frame = stack[top];
        if (low < mark[state]) {
          order[--this.waiting] = state;
          low = Math.min(low, stack[top + 1]);
          continue;
        }
        if (low === mark[state]) {
          placed = this.closeCycle(state, placed);
        } else {
          order[placed++] = state;
          mark[state] = 0;
        }
        low = stack[top + 1];
        continue;
      }
      if (top === 0 && nextRoot === roots) break;
      const state = top > 0 ? stack[--top] : list[nextRoot++] | 0;
      if (mark[state] !== UNVISITED) continue;
      mark[state] = visits++;
      let above = top + FRAME;
      let earliest = UNVISITED;
      // Where all choices count, their branches are one run.
      const lastChoice = choiceStart[state + 1] | 0;
      for (let choice = choiceStart[state] | 0, next; choice < lastChoice; choice = next) {
        next = usable === undefined ? lastChoice : choice + 1;
        if (usable !== undefined && usable[choice] === 0) continue;
        for (let branch = branchStart[choice] | 0, end = branchStart[next] | 0; branch < end; branch++) {
          if (cost !== undefined && cost[branch] !== 0) continue;
          const successor = target[branch] | 0;
          const visit = mark[successor];
          if (visit === UNVISITED) stack[above++] = successor;
          else if (visit < earliest) earliest = visit;
        }
      }
      if (above === top + FRAME && earliest === UNVISITED) {
        // All that it leads to is placed.
        order[placed++] = state;
        mark[state] = 0;
        continue;
      }
      stack[top] = frame;
      stack[top + 1] = low;
      stack[top + 2] = state;
      frame = top + FRAME;
      top = above;
      low = earliest;
    }
    this.placed = placed;
    this.top = top;
    this.frame = frame;
    this.low = low;
    this.visits = visits;
    this.nextRoot = nextRoot;
    return top > 0 || nextRoot < roots;
  }

  /** Reserves the positions of a root's component, and gives their end. Until they are filled, the last holds the next one to fill. */
  private closeCycle(root: number, placed: number): number {
    const { mark } = this.workspace;
    const { order, place } = this.ordering;
    const { waiting, to } = this;
    let rest = waiting;
    // Its members were visited after it, and are the latest to wait. Growing strides find their end.
    for (let stride = 1; stride > 0;) {
      const isMember = rest + stride <= to && mark[order[rest + stride - 1]] > mark[root];
      if (isMember) rest += stride;
      stride = isMember ? 2 * stride : stride >> 1;
    }
    const end = placed + 1 + rest - waiting;
    for (let index = waiting; index < rest; index++) {
      mark[order[index]] = end;
      place[placed + 1 + index - waiting] = Place.further;
    }
    const isAlone = rest === waiting;
    mark[root] = isAlone ? 0 : end;
    order[end - 1] = isAlone ? root : placed;
    place[placed] = isAlone ? Place.loop : Place.first;
    this.hasSeveral ||= !isAlone;
    this.waiting = rest;
    return end;
  }

  /** Within a component, the states keep the order that they had. */
  private placeMembers(from: number, to: number): void {
    const { mark, list } = this.workspace;
    const { order } = this.ordering;
    for (let index = from; index < to; index++) {
      const end = mark[list[index]];
      if (end > 0) order[order[end - 1]++] = list[index];
    }
  }
}
