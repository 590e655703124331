import { Place } from './component-search.ts';
import { Components, type Visitor } from './components.ts';
import { complement, type Graph, type Mask, type TwoWayGraph } from './graph.ts';
import { Pruning, SHUNNED } from './pruning.ts';
import type { Steps } from './steps.ts';

export interface EndComponents {
  readonly count: number;
  /** For each state, the number of its end component, or −1. */
  readonly component: Int32Array;
  /** The choices that belong to an end component. */
  readonly inner: Mask;
}

/** The maximal end components among the given states, made of usable choices; undefined if there are none. */
export function* endComponents(graph: Graph, inside: Mask, usable?: Mask): Steps<EndComponents | undefined> {
  const settled = complement(inside);
  return yield* endComponentsIn(yield* Components.of(graph, { settled, usable }), settled, usable);
}

/** The same among the states for which `settled` is 0, from components that follow at least their usable choices. */
export function* endComponentsIn(
  components: Components,
  settled: Uint8Array,
  usable?: Mask,
): Steps<EndComponents | undefined> {
  const search = new EndComponentSearch(components, settled, usable);
  yield* components.visit(search);
  return search.found;
}

/** A part that stays strongly connected without the choices that may leave it is an end component. */
class EndComponentSearch implements Visitor {
  found?: { count: number; readonly component: Int32Array; readonly inner: Mask };
  /** All states are shunned but those of the part in hand. */
  private readonly flags: Uint8Array;
  private pruning?: Pruning;

  constructor(
    private readonly whole: Components,
    private readonly settled: Uint8Array,
    private readonly usable?: Mask,
  ) {
    this.flags = new Uint8Array(settled.length).fill(SHUNNED);
  }

  singles(components: Components, from: number, to: number): void {
    const { order, place } = components;
    const { flags, settled } = this;
    // The search for parts does not see loops, as pruning drops them.
    const knowsLoops = components === this.whole;
    for (let position = from; position < to; position++) {
      if ((knowsLoops && place[position] !== Place.loop) || settled[order[position]] !== 0) continue;
      flags[order[position]] = 0;
      if (this.record(order, position, position + 1) && this.found) this.found.count++;
      flags[order[position]] = SHUNNED;
    }
  }

  *several(components: Components, from: number, to: number): Steps<boolean> {
    const { workspace, order } = components;
    const pruning = (this.pruning ??= new Pruning(workspace, this.flags, this.usable));
    yield* workspace.cover(from, to, (start, end) => this.admit(order, start, end));
    yield* pruning.inspect(components, from, to);
    const { isCut } = pruning;
    const parts = isCut && components === this.whole ? components.copy(from, to) : undefined;
    if (parts) yield* pruning.split(parts, 0, to - from);
    else if (isCut) yield* pruning.split(components, from, to);
    else yield* workspace.cover(from, to, (start, end) => this.record(order, start, end));
    if (!isCut && this.found) this.found.count++;
    yield* workspace.cover(from, to, (start, end) => this.dismiss(order, start, end));
    if (parts) yield* parts.visit(this, to - from);
    return isCut && !parts;
  }

  private admit(order: Uint32Array, from: number, to: number): void {
    const { flags, settled } = this;
    for (let at = from; at < to; at++) if (settled[order[at]] === 0) flags[order[at]] = 0;
  }

  private dismiss(order: Uint32Array, from: number, to: number): void {
    const { flags } = this;
    for (let at = from; at < to; at++) flags[order[at]] = SHUNNED;
  }

  /** Gives the next end component the choices that stay in the part, and says whether there were any. */
  private record(order: Uint32Array, from: number, to: number): boolean {
    const { choiceStart, branchStart, target } = this.whole.workspace.graph;
    const { flags, usable } = this;
    let hasAny = false;
    for (let position = from; position < to; position++) {
      const state = order[position] | 0;
      for (let choice = choiceStart[state] | 0, last = choiceStart[state + 1] | 0; choice < last; choice++) {
        if (usable !== undefined && usable[choice] === 0) continue;
        const end = branchStart[choice + 1] | 0;
        let branch = branchStart[choice] | 0;
        while (branch < end && flags[target[branch]] === 0) branch++;
        if (branch < end) continue;
        const found = (this.found ??= {
          count: 0,
          component: new Int32Array(flags.length).fill(-1),
          inner: new Uint8Array(branchStart.length - 1),
        });
        found.inner[choice] = 1;
        found.component[state] = found.count;
        hasAny = true;
      }
    }
    return hasAny;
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
