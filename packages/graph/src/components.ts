import { ComponentSearch, Place, type Followed, type Ordering } from './component-search.ts';
import type { Graph } from './graph.ts';
import { BLOCK, forwards, type Steps } from './steps.ts';
import { Workspace } from './workspace.ts';

/** Work on the positions of an order, which sees all that a state leads to before the state's component. */
export interface Visitor {
  /** For a stretch of components of one state each. */
  singles(components: Components, from: number, to: number): void;
  /** For a component of several states. Gives true if it has split the component, whose parts then come next. */
  several(components: Components, from: number, to: number): Steps<boolean>;
}

/** The states of a graph in the order of its strongly connected components. */
export class Components implements Ordering {
  readonly order: Uint32Array;
  readonly place: Uint8Array;
  private spare?: Components;

  private constructor(readonly workspace: Workspace) {
    this.order = new Uint32Array(workspace.list.length);
    this.place = new Uint8Array(workspace.list.length + 1);
  }

  /**
   * Within a component, the highest state comes first. States are numbered breadth first, so most branches lead
   * to higher numbers: a search from the last state to the first reads memory nearly in order, and so does a
   * pass over its result.
   */
  static *of(graph: Graph, followed: Followed): Steps<Components> {
    const components = new Components(new Workspace(graph));
    const { order } = components;
    yield* forwards(order.length, (from, to) => fillDescending(order, from, to));
    yield* components.split(0, order.length, followed);
    return components;
  }

  /** Sorts a range by the components that it has when only these branches count. It costs only as much as the range. */
  split(from: number, to: number, followed: Followed): Steps<void> {
    return new ComponentSearch(this.workspace, this, followed, from, to).run();
  }

  /** A copy of a range at the positions from 0, which can be split without harm. It lasts until the next copy. */
  copy(from: number, to: number): Components {
    const spare = (this.spare ??= new Components(this.workspace));
    const { order } = this;
    if (to - from > BLOCK) spare.order.set(order.subarray(from, to));
    else for (let position = from; position < to; position++) spare.order[position - from] = order[position];
    spare.place[to - from] = Place.acyclic;
    return spare;
  }

  /** Takes the visitor through the positions up to `to`. */
  *visit(visitor: Visitor, to = this.order.length): Steps<void> {
    const { place, workspace } = this;
    for (let from = 0; from < to;) {
      if (place[from] === Place.first) {
        const end = endOfComponent(place, from);
        if (!(yield* visitor.several(this, from, end))) from = end;
      } else {
        const end = endOfSingles(place, from, Math.min(from + BLOCK, to));
        visitor.singles(this, from, end);
        if (workspace.isDue(end - from)) yield;
        from = end;
      }
    }
  }
}

function fillDescending(order: Uint32Array, from: number, to: number): void {
  for (let position = from; position < to; position++) order[position] = order.length - 1 - position;
}

function endOfComponent(place: Uint8Array, from: number): number {
  let end = from + 1;
  while (place[end] === Place.further) end++;
  return end;
}

function endOfSingles(place: Uint8Array, from: number, limit: number): number {
  let end = from + 1;
  while (end < limit && place[end] !== Place.first) end++;
  return end;
}

/** An order cut into runs. */
export interface Runs {
  /** The first position of each run, and then the number of positions. */
  readonly runStart: Uint32Array;
  /** 1 for a run that is one component with a cycle; any other run is a stretch of states on no cycle. */
  readonly cyclic: Uint8Array;
}

/** The runs of the positions from `first` up to `count`. */
export function* runsOf(place: Uint8Array, first: number, count: number): Steps<Runs> {
  const runStart: number[] = [];
  yield* forwards(count, (from, to) => findRuns(place, first, Math.max(from, first), to, runStart));
  const cyclic = new Uint8Array(runStart.map((start) => Number(place[start] !== Place.acyclic)));
  runStart.push(count);
  return { runStart: new Uint32Array(runStart), cyclic };
}

function findRuns(place: Uint8Array, first: number, from: number, to: number, runStart: number[]): void {
  for (let position = from; position < to; position++) {
    const goesOn =
      place[position] === Place.further ||
      (place[position] === Place.acyclic && position > first && place[position - 1] === Place.acyclic);
    if (!goesOn) runStart.push(position);
  }
}

/** An order in which to solve states: components after those they lead to. */
export function* sweepOrder(graph: Graph): Steps<Runs & { readonly order: Uint32Array }> {
  const states = graph.choiceStart.length - 1;
  const { order, place } = yield* Components.of(graph, { settled: new Uint8Array(states) });
  return { order, ...(yield* runsOf(place, 0, states)) };
}
