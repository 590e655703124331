import type { Graph, Mask, TwoWayGraph } from './graph.ts';

export interface EndComponents {
  readonly count: number;
  /** For each state, the number of its end component, or −1. */
  readonly component: Int32Array;
  /** The choices that belong to an end component. */
  readonly inner: Mask;
}

/** Takes note of end components. Its arrays are made for the first one, as most graphs have none. */
export class EndComponentList {
  found?: { count: number; readonly component: Int32Array; readonly inner: Mask };

  constructor(
    private readonly graph: Graph,
    private readonly usable: Mask | undefined,
  ) {}

  /** Adds a range of `order` to the next end component, with their live choices and those that only loop. */
  addMembers(live: Mask, order: Uint32Array, from: number, to: number): void {
    for (let position = from; position < to; position++) this.add(order[position], live);
  }

  close(): void {
    if (this.found) this.found.count++;
  }

  /** A state is an end component of its own if one of its choices only loops. */
  addSingle(state: number): void {
    if (this.add(state, undefined)) this.close();
  }

  /** Says whether the state has an inner choice. */
  private add(state: number, live: Mask | undefined): boolean {
    const { choiceStart, branchStart, target } = this.graph;
    const { usable } = this;
    let hasInner = false;
    for (let choice = choiceStart[state] | 0, last = choiceStart[state + 1] | 0; choice < last; choice++) {
      if (usable !== undefined && usable[choice] === 0) continue;
      if (live === undefined || live[choice] === 0) {
        const end = branchStart[choice + 1] | 0;
        let branch = branchStart[choice] | 0;
        while (branch < end && target[branch] === state) branch++;
        if (branch < end) continue;
      }
      const found = (this.found ??= {
        count: 0,
        component: new Int32Array(choiceStart.length - 1).fill(-1),
        inner: new Uint8Array(branchStart.length - 1),
      });
      found.inner[choice] = 1;
      found.component[state] = found.count;
      hasInner = true;
    }
    return hasInner;
  }
}

/** The states of the end components that have one of the marked choices as an inner choice. */
export function componentsWith(graph: TwoWayGraph, found: EndComponents | undefined, marked: Mask): Mask {
  const result = new Uint8Array(graph.states);
  if (!found) return result;
  const { count, component, inner } = found;
  const has = new Uint8Array(count);
  for (let choice = 0; choice < inner.length; choice++) {
    if (inner[choice] && marked[choice]) has[component[graph.owner[choice]]] = 1;
  }
  for (let state = 0; state < result.length; state++) {
    if (component[state] >= 0) result[state] = has[component[state]];
  }
  return result;
}

/** Links the states of each end component: from `first[component]` along `next`, in order, until −1. */
export function linkMembers({ count, component }: EndComponents): { first: Int32Array; next: Int32Array } {
  const first = new Int32Array(count).fill(-1);
  const next = new Int32Array(component.length);
  for (let state = next.length - 1; state >= 0; state--) {
    if (component[state] < 0) continue;
    next[state] = first[component[state]];
    first[component[state]] = state;
  }
  return { first, next };
}
