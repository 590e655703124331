import { canReach, endComponents, forwards, type Steps } from '@pincer/graph';
import { COST, type Budget } from '../budget.ts';
import { isChain } from './component.ts';
import { exitRate, type Rounded } from './rounded.ts';

const WALK = { stepsAState: 2, leastSteps: 64 };

/**
 * Makes a strategy one with a single bottom component, and gives its _anchor_: a state there which takes time and is
 * visited often. `advantage` is positive in the states whose choice has just been improved. A bottom component with
 * such a state has a better gain than the strategy had before, so one of those is kept if there is any.
 */
export function* anchorOf(
  component: Rounded,
  strategy: Uint32Array,
  advantage: Float64Array,
  budget: Budget,
): Steps<number> {
  const { graph } = component;
  const start = isChain(component) ? graph.states - 1 : yield* keepOneBottom(component, strategy, advantage);
  budget.spend((isChain(component) ? 2 : 8) * graph.states * COST.visit);
  return yield* mostVisited(component, strategy, start);
}

/** Gives a state of the one that is kept. */
function* keepOneBottom({ graph }: Rounded, strategy: Uint32Array, advantage: Float64Array): Steps<number> {
  const all = new Uint8Array(graph.states).fill(1);
  const taken = new Uint8Array(graph.branchStart.length - 1);
  for (let state = 0; state < graph.states; state++) taken[strategy[state]] = 1;
  const bottoms = yield* endComponents(graph, all, taken);
  if (!bottoms) throw new Error('a finite chain has a bottom component');
  let best = -1;
  for (let state = 0; state < graph.states; state++)
    if (bottoms.component[state] >= 0 && (best < 0 || advantage[state] > advantage[best])) best = state;
  if (bottoms.count > 1) {
    const goal = new Uint8Array(graph.states).fill(1, best, best + 1);
    yield* canReach(graph, yield* canReach(graph, goal, all, taken), all, undefined, strategy);
  }
  return best;
}

/** By one run with a fixed seed, whose later steps count for more. It ends in a state that takes time. */
function* mostVisited(component: Rounded, strategy: Uint32Array, start: number): Steps<number> {
  const { graph, rate, value, time } = component;
  const { branchStart, target } = graph;
  const visits = new Float32Array(graph.states);
  let [at, best, seed] = [start, -1, 1];
  yield* forwards(WALK.leastSteps + WALK.stepsAState * graph.states, (from, to) => {
    for (let step = from; step < to; step++) {
      if (time[at] !== 0 && (visits[at] += step + 1) > (best < 0 ? 0 : visits[best])) best = at;
      seed = (Math.imul(seed, 1664525) + 1013904223) | 0;
      let rest = ((seed >>> 0) / 2 ** 32) * exitRate(component, strategy[at]);
      let branch = branchStart[strategy[at]];
      const last = branchStart[strategy[at] + 1] - 1;
      while (branch < last && (rest -= value[rate[branch]]) >= 0) branch++;
      at = target[branch];
    }
  });
  return best >= 0 ? best : nearestTakingTime(component, strategy, at);
}

/** For a run that is caught among immediate states. */
function nearestTakingTime({ graph, time }: Rounded, strategy: Uint32Array, start: number): number {
  const found = new Set([start]);
  for (const state of found) {
    if (time[state] !== 0) return state;
    for (
      let branch = graph.branchStart[strategy[state]];
      branch < graph.branchStart[strategy[state] + 1];
      branch++
    )
      found.add(graph.target[branch]);
  }
  throw new Error('time stands still in an end component');
}
