import type { Mask, Steps } from '@pincer/graph';
import { toFloat } from '@pincer/numeric';
import { StateQueue } from '../direct/state-queue.ts';
import type { Mdp } from '../reduce/query.ts';

/** The chain that some choices induce, whose paths end in `goal` and until then keep to `stay`. */
export interface Chain {
  readonly mdp: Mdp;
  readonly choices: Uint32Array;
  readonly stay: Mask;
  readonly goal: Mask;
}

/** A path that follows an earlier one for some steps, turns off by a branch, and from there on takes the likeliest way. */
interface Detour {
  readonly cost: number;
  readonly earlier: readonly number[];
  readonly steps: number;
  readonly branch?: number;
}

/**
 * Lists the paths from a state to the goal, the likeliest first. It adds up logarithms in doubles, so two paths whose
 * probabilities agree to some twelve digits may come in either order.
 */
export class LikeliestPaths {
  private detours: Detour[] = [];
  private readonly costs = new Map<number, number>();
  /** By state, the least cost of a path to the goal, and its first branch. */
  private readonly rest: Float64Array;
  private readonly best: Uint32Array;

  private constructor(
    private readonly chain: Chain,
    private readonly start: number,
    private left: number,
  ) {
    this.rest = new Float64Array(chain.mdp.states).fill(Infinity);
    this.best = new Uint32Array(chain.mdp.states);
  }

  static *from(chain: Chain, start: number, most: number): Steps<LikeliestPaths> {
    const paths = new LikeliestPaths(chain, start, most);
    yield* chain.mdp.probabilities();
    yield* paths.searchBack();
    if (paths.rest[start] < Infinity) paths.detours.push({ cost: paths.rest[start], earlier: [], steps: 0 });
    return paths;
  }

  /** The branches of the next path, unless there is none or enough have been given. */
  next(): number[] | undefined {
    const { chain, rest, best } = this;
    const { branchStart, target } = chain.mdp.graph;
    const detour = this.detours.shift();
    if (!detour) return undefined;
    const { cost, earlier, steps, branch: turn } = detour;
    const path = turn === undefined ? [] : [...earlier.slice(0, steps), turn];
    for (let state = turn === undefined ? this.start : target[turn]; !chain.goal[state];) {
      const choice = chain.choices[state];
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
        const more = this.costOf(branch) + rest[target[branch]] - rest[state];
        if (branch !== best[state] && more < Infinity)
          this.detours.push({ cost: cost + more, earlier: path, steps: path.length, branch });
      }
      path.push(best[state]);
      state = target[best[state]];
    }
    this.detours = this.detours.sort((first, second) => first.cost - second.cost).slice(0, --this.left);
    return path;
  }

  private costOf(branch: number): number {
    const { probability, table } = this.chain.mdp;
    let cost = this.costs.get(probability[branch]);
    if (cost === undefined) {
      cost = -Math.log(Math.min(toFloat(table.values[probability[branch]].upper, 'up'), 1));
      this.costs.set(probability[branch], cost);
    }
    return cost;
  }

  /** Dijkstra's algorithm from the goal. */
  private *searchBack(): Steps<void> {
    const { rest, best } = this;
    const { mdp, choices, stay, goal } = this.chain;
    const { owner, branchStart, target } = mdp.graph;
    const { incomingStart, incoming } = yield* mdp.graph.reversed();
    const queue = new StateQueue();
    goal.forEach((isGoal, state) => isGoal && queue.push((rest[state] = 0), state));
    for (let entry = queue.pop(), done = 0; entry; entry = queue.pop()) {
      const { score, state } = entry;
      if (score > rest[state]) continue;
      for (const choice of incoming.subarray(incomingStart[state], incomingStart[state + 1])) {
        const before = owner[choice];
        if (choices[before] !== choice || !stay[before] || goal[before]) continue;
        for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
          if (target[branch] !== state || score + this.costOf(branch) >= rest[before]) continue;
          best[before] = branch;
          queue.push((rest[before] = score + this.costOf(branch)), before);
        }
      }
      if (++done % 1024 === 0) yield;
    }
  }
}
