import { finish, sweepOrder, type Graph } from '@pincer/graph';
import type { Link, Standing, StateNode } from './sketch.ts';

const ORDERING_ROUNDS = 24;

function successors({ choiceStart, branchStart, target }: Graph, state: number): Uint32Array {
  return target.subarray(branchStart[choiceStart[state]], branchStart[choiceStart[state + 1]]);
}

/** The strongly connected components, each before those that it leads to. */
function componentsOf(graph: Graph): number[][] {
  const { order, runStart, cyclic } = finish(sweepOrder(graph));
  const runs = Array.from(cyclic, (isCyclic, run) => {
    const states = Array.from(
      { length: runStart[run + 1] - runStart[run] },
      (_, index) => runStart[run] + index,
    ).map((position) => order[position]);
    return isCyclic ? [states] : states.map((state) => [state]);
  });
  return runs.flat().reverse();
}

/**
 * A rank for each state. A component starts after all that lead to it have ended, and within it states are ranked
 * by their distance from its entries.
 */
function ranksOf(
  graph: Graph,
  components: readonly number[][],
  componentOf: Int32Array,
  initial: number,
): Int32Array {
  const rank = new Int32Array(componentOf.length).fill(-1);
  const isEntry = new Uint8Array(componentOf.length).fill(1, 0, initial);
  const start = new Int32Array(components.length);
  components.forEach((members, component) => {
    const queue = members.filter((state) => isEntry[state]);
    for (const state of queue) rank[state] = start[component];
    const exits: number[] = [];
    for (const state of queue) {
      for (const to of successors(graph, state)) {
        if (componentOf[to] !== component) exits.push(to);
        else if (rank[to] < 0) {
          rank[to] = rank[state] + 1;
          queue.push(to);
        }
      }
    }
    const end = rank[queue[queue.length - 1]] + 1;
    for (const to of exits) {
      isEntry[to] = 1;
      start[componentOf[to]] = Math.max(start[componentOf[to]], end);
    }
  });
  return rank;
}

/** Orders each rank by the mean place of its nodes' neighbours, again and again, and keeps components together. */
function ordersOf(
  ranks: readonly number[],
  components: readonly number[],
  links: readonly Link[],
): Float64Array {
  const neighbours = ranks.map((): number[] => []);
  for (const { from, to } of links) {
    if (ranks[from] === ranks[to]) continue;
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  const byRank: number[][] = [];
  ranks.forEach((rank, node) => (byRank[rank] ??= []).push(node));
  const columns = byRank.filter(Boolean);
  const place = new Float64Array(ranks.length);
  const key = new Float64Array(ranks.length);
  const settle = (column: readonly number[]): void =>
    column.forEach((node, index) => (place[node] = (index + 0.5) / column.length));
  columns.forEach(settle);
  for (let round = 0; round <= ORDERING_ROUNDS; round++) {
    const side = round % 2 === 0 ? 1 : -1;
    for (const column of side > 0 ? columns : columns.toReversed()) {
      for (const node of column) {
        const behind = neighbours[node].filter((other) => side * (ranks[node] - ranks[other]) > 0);
        key[node] = behind.length > 0 ? mean(behind.map((other) => place[other])) : place[node];
      }
      settle(column.sort((a, b) => key[a] - key[b]));
    }
  }
  // One place for each component puts any two in the same order in all ranks, so their outlines never cross.
  const members = new Map<number, number[]>();
  components.forEach((component, node) => {
    if (component >= 0 && !members.get(component)?.push(place[node])) members.set(component, [place[node]]);
  });
  const centres = new Map(Array.from(members, ([component, places]) => [component, mean(places)]));
  const centreOf = (node: number): number => centres.get(components[node]) ?? place[node];
  for (const column of columns) {
    settle(
      column.sort(
        (a, b) => centreOf(a) - centreOf(b) || components[a] - components[b] || place[a] - place[b],
      ),
    );
  }
  return place;
}

function mean(numbers: readonly number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0) / numbers.length;
}

/** Arranges a whole model along its flow, in time about linear in its size. */
export function standingsOf(
  space: Graph & { readonly states: number; readonly initialStates: number },
  nodes: readonly StateNode[],
  links: readonly Link[],
): Standing[] {
  const components = componentsOf(space);
  const componentOf = new Int32Array(space.states);
  components.forEach((members, component) => members.forEach((state) => (componentOf[state] = component)));
  const rank = ranksOf(space, components, componentOf, space.initialStates);
  // Goals from which no way leads on stand last, where the eye looks for them.
  const last = rank.reduce((most, each) => Math.max(most, each), 0) + 1;
  const isEnd = ({ state, tags }: StateNode): boolean =>
    tags.includes('goal') && successors(space, state).every((to) => to === state);
  const ranks = nodes.map((node) => (isEnd(node) ? last : rank[node.state]));
  const groups = nodes.map(({ state, members }) =>
    components[componentOf[state]].length > members ? componentOf[state] : -1,
  );
  const orders = ordersOf(ranks, groups, links);
  return nodes.map((_, node) => ({ rank: ranks[node], order: orders[node], component: groups[node] }));
}
