import type { Graph, Mask } from './graph.ts';
import { backwards, BLOCK, forwards, type Steps } from './steps.ts';

/**
 * Finds strongly connected components with Pearce's variant of Tarjan's algorithm, on explicit stacks.
 * One search may be run again on parts of the graph, which costs only as much as those parts.
 */
export class ComponentSearch {
  /** For each state that was searched, the number of its component. A branch never leads to a higher one. */
  readonly component: Int32Array;
  count = 0;
  /** 0 before the visit, then the lowest visit number that the state is known to reach, and −1 once assigned. */
  private readonly low: Int32Array;
  /** The path of the search grows from the front, and the states awaiting their root from the back. */
  private readonly stack: Uint32Array;
  private readonly nextBranch: Uint32Array;
  private readonly visit: Int32Array;
  /** Where the search stands between two blocks. */
  private depth = -1;
  private visits = 0;
  private waiting = 0;
  private nextRoot = 0;

  /** `followed` marks the branches that count; by default all do. */
  constructor(
    private readonly graph: Graph,
    private readonly followed?: Mask,
  ) {
    const states = graph.choiceStart.length - 1;
    this.component = new Int32Array(states);
    this.low = new Int32Array(states);
    this.stack = new Uint32Array(states);
    this.nextBranch = new Uint32Array(states);
    this.visit = new Int32Array(states);
  }

  /** Makes a state open to the next search again. */
  forget(state: number): void {
    this.low[state] = 0;
  }

  /** Gives a component to each root, by default each state, and to all that it reaches, unless they have one. */
  *search(roots?: Uint32Array): Steps<void> {
    this.nextRoot = 0;
    while (this.advance(roots)) yield;
  }

  /** Takes one block of steps, and says whether there are more. */
  private advance(roots?: Uint32Array): boolean {
    const { low, stack, nextBranch, visit, component, followed } = this;
    const { choiceStart, branchStart, target } = this.graph;
    const count = roots?.length ?? low.length;
    let { depth, visits, waiting, nextRoot } = this;
    for (let steps = 0; steps < BLOCK; steps++) {
      if (depth < 0) {
        if (nextRoot === count) break;
        const root = roots ? roots[nextRoot++] : nextRoot++;
        if (low[root] !== 0) continue;
        waiting = stack.length;
        stack[(depth = 0)] = root;
        low[root] = visit[0] = visits = 1;
        nextBranch[0] = branchStart[choiceStart[root]];
      }
      const state = stack[depth];
      const end = branchStart[choiceStart[state + 1]];
      let branch = nextBranch[depth];
      for (; branch < end; branch++) {
        if (followed && !followed[branch]) continue;
        const reached = low[target[branch]];
        if (reached === 0) break;
        if (reached > 0 && reached < low[state]) low[state] = reached;
      }
      if (branch < end) {
        // The branch is looked at again on the way back, when its target has a low number.
        nextBranch[depth++] = branch;
        const next = target[branch];
        stack[depth] = next;
        low[next] = visit[depth] = ++visits;
        nextBranch[depth] = branchStart[choiceStart[next]];
      } else if (low[state] === visit[depth--]) {
        for (; waiting < stack.length && low[stack[waiting]] >= low[state]; waiting++) {
          component[stack[waiting]] = this.count;
          low[stack[waiting]] = -1;
        }
        component[state] = this.count++;
        low[state] = -1;
      } else {
        stack[--waiting] = state;
      }
    }
    Object.assign(this, { depth, visits, waiting, nextRoot });
    return depth >= 0 || nextRoot < count;
  }
}

/** An order in which to solve states: components after those they lead to. */
export interface SweepOrder {
  /** The state at each position. Within a component, states keep their order. Absent if all stay in place. */
  readonly order?: Uint32Array;
  /** The first position of each run, and then the number of states. */
  readonly runStart: Uint32Array;
  /** 1 for a run that is one component with a cycle; any other run is a stretch of states on no cycle. */
  readonly cyclic: Uint8Array;
}

/** The states below `first` have no branches and keep their positions, outside any run. */
export function* sweepOrder(graph: Graph, first: number, followed?: Mask): Steps<SweepOrder> {
  const states = graph.choiceStart.length - 1;
  if (first < states && leadsDownOnly(graph, followed)) {
    return { runStart: Uint32Array.of(first, states), cyclic: Uint8Array.of(0) };
  }
  const search = new ComponentSearch(graph, followed);
  yield* search.search();
  const { component, count } = search;

  const start = new Uint32Array(count + 1);
  yield* forwards(states, (from, to) => {
    for (let state = from; state < to; state++) start[component[state]]++;
  });
  yield* forwards(count, (from, to) => {
    for (let index = from; index < to; index++) start[index + 1] += start[index];
  });
  const order = new Uint32Array(states);
  yield* backwards(states, (from, to) => {
    for (let state = to - 1; state >= from; state--) order[--start[component[state]]] = state;
  });

  const runStart: number[] = [];
  const cyclic: number[] = [];
  yield* forwards(count, (from, to) => {
    for (let index = Math.max(from, first); index < to; index++) {
      const hasCycle =
        start[index + 1] - start[index] > 1 || hasSelfLoop(graph, order[start[index]], followed);
      if (hasCycle || cyclic[cyclic.length - 1] !== 0) {
        runStart.push(start[index]);
        cyclic.push(hasCycle ? 1 : 0);
      }
    }
  });
  runStart.push(states);
  return { order, runStart: Uint32Array.from(runStart), cyclic: Uint8Array.from(cyclic) };
}

function leadsDownOnly({ choiceStart, branchStart, target }: Graph, followed?: Mask): boolean {
  for (let state = 0, branch = 0; state + 1 < choiceStart.length; state++) {
    for (const end = branchStart[choiceStart[state + 1]]; branch < end; branch++) {
      if (target[branch] >= state && (!followed || followed[branch])) return false;
    }
  }
  return true;
}

function hasSelfLoop({ choiceStart, branchStart, target }: Graph, state: number, followed?: Mask): boolean {
  const end = branchStart[choiceStart[state + 1]];
  for (let branch = branchStart[choiceStart[state]]; branch < end; branch++) {
    if (target[branch] === state && (!followed || followed[branch])) return true;
  }
  return false;
}
