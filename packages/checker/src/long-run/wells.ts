import { Components, forwards, Place, type Steps } from '@pincer/graph';
import { COST, type Budget } from '../budget.ts';
import { Doubles } from '../direct/arithmetic.ts';
import { eliminateStates } from '../direct/state-elimination.ts';
import type { Rounded } from './rounded.ts';

/** A branch is weak if it has less than this part of the probability of leaving its state. */
const WEAK = 2 ** -13;
const MAX_WELLS = 2000;
/** Keeps every branch between wells in their chain. */
const LEAST_VISITS = 1e-200;
const [UNPLACED, TORN] = [-1, -2];

/**
 * The parts of a chain that a run leaves only by weak branches. A state whose other branches lead to several is a well
 * of its own. Iteration is quick within a well and hopeless between them, so they are solved apart, and joined by a
 * small chain with one state for each.
 */
export class Wells {
  /** For each well a state that is visited often, and whether time passes in it. */
  readonly anchors: Int32Array;
  readonly takesTime: Uint8Array;
  /** For each well, the rates into the others: per unit of time, or if it takes none, per step. */
  private readonly rates: Map<number, number>[];

  private constructor(
    private readonly component: Rounded,
    private readonly strategy: Uint32Array,
    /** By state. */
    readonly well: Int32Array,
    count: number,
    private readonly budget: Budget,
  ) {
    this.anchors = new Int32Array(count).fill(-1);
    this.takesTime = new Uint8Array(count);
    this.rates = Array.from({ length: count }, () => new Map<number, number>());
  }

  /** Undefined if there is only one, or there are too many. Their rates are estimated by this many sweeps. */
  static *of(
    component: Rounded,
    strategy: Uint32Array,
    sweeps: number,
    budget: Budget,
  ): Steps<Wells | undefined> {
    const { graph } = component;
    const isWeak = yield* weakBranches(component, strategy);
    if (!isWeak.includes(1)) return undefined;
    const usable = new Uint8Array(graph.branchStart.length - 1);
    for (let state = 0; state < graph.states; state++) usable[strategy[state]] = 1;
    const { order, place } = yield* Components.of(graph, {
      settled: new Uint8Array(graph.states),
      usable,
      cost: isWeak,
    });
    budget.spend(graph.states * COST.visit + graph.target.length * 4 * COST.gain);

    // A strongly connected part of the other branches comes after all that it leads to.
    const well = new Int32Array(graph.states).fill(UNPLACED);
    const mass = new Float64Array(graph.states);
    const isTorn: boolean[] = [];
    let [start, found] = [0, UNPLACED];
    yield* forwards(graph.states, (from, to) => {
      for (let position = from; position < to; position++) {
        const choice = strategy[order[position]];
        for (let branch = graph.branchStart[choice]; branch < graph.branchStart[choice + 1]; branch++) {
          const next = well[graph.target[branch]];
          if (!isWeak[branch] && next !== UNPLACED)
            found = isTorn[next] || (found !== UNPLACED && found !== next) ? TORN : next;
        }
        if (place[position + 1] === Place.further) continue;
        const own = found === UNPLACED ? isTorn.push(false) - 1 : found;
        for (; start <= position; start++) {
          well[order[start]] = own === TORN ? isTorn.push(true) - 1 : own;
          if (found < 0) mass[order[start]] = 1;
        }
        found = UNPLACED;
      }
    });
    if (isTorn.length === 1 || isTorn.length > MAX_WELLS) return undefined;
    const wells = new Wells(component, strategy, well, isTorn.length, budget);
    yield* wells.weigh(yield* wells.visits(mass, sweeps));
    return wells;
  }

  /** From what each well gains on its own: the gain of the whole, and how far to raise each well above the `home` state's. */
  *join(gains: Float64Array, home: number): Steps<{ gain: number; offsets: number[] }> {
    const anchor = this.well[home];
    const until = (amounts: ArrayLike<number>): Steps<number[]> => {
      const rows = this.rates.map((rates, own) => {
        const targets = [...rates.keys()].filter((to) => to !== anchor);
        const weights = targets.map((to) => rates.get(to) as number);
        // The anchor's row is not divided by its rates, which may all be 0.
        return own === anchor
          ? { targets: [], weights: [], exit: 1, constant: 0 }
          : { targets, weights, exit: rates.get(anchor) ?? 0, constant: amounts[own] };
      });
      return eliminateStates(rows, new Doubles(this.budget));
    };
    const overReturn = (own: number, later: readonly number[]): number =>
      [...this.rates[anchor]].reduce((sum, [to, rate]) => sum + rate * later[to], own);
    const [rewards, times] = [yield* until(gains), yield* until(this.takesTime)];
    const gain = overReturn(gains[anchor], rewards) / overReturn(this.takesTime[anchor], times);
    return { gain, offsets: rewards.map((reward, own) => reward - gain * times[own]) };
  }

  /** Pushes some mass round within each well, and counts what passes each state in the later half of the sweeps. */
  private *visits(mass: Float64Array, sweeps: number): Steps<Float64Array> {
    const { states, target } = this.component.graph;
    const visits = new Float64Array(states);
    for (let sweep = 0; sweep < sweeps; sweep++) {
      if (sweep === sweeps >> 1) visits.fill(LEAST_VISITS);
      yield* forwards(states, (from, to) => this.push(mass, visits, states - from, states - to));
      this.budget.spend(2 * target.length * COST.gain);
    }
    return visits;
  }

  private push(mass: Float64Array, visits: Float64Array, above: number, to: number): void {
    const { strategy, well } = this;
    const { graph, rate, value } = this.component;
    const { branchStart, target } = graph;
    for (let state = above - 1; state >= to; state--) {
      const [first, end] = [branchStart[strategy[state]], branchStart[strategy[state] + 1]];
      let leaving = 0;
      for (let branch = first; branch < end; branch++)
        if (target[branch] !== state && well[target[branch]] === well[state]) leaving += value[rate[branch]];
      const steps = mass[state] / (leaving || 1);
      visits[state] += steps;
      if (leaving === 0) continue;
      for (let branch = first; branch < end; branch++)
        if (well[target[branch]] === well[state]) mass[target[branch]] += steps * value[rate[branch]];
      mass[state] = 0;
    }
  }

  private *weigh(visits: Float64Array): Steps<void> {
    const { strategy, well, anchors, takesTime, rates } = this;
    const { graph, rate, value, time } = this.component;
    const spent = new Float64Array(anchors.length);
    for (let state = 0; state < graph.states; state++) if (time[state] !== 0) takesTime[well[state]] = 1;
    yield* forwards(graph.states, (from, to) => {
      for (let state = from; state < to; state++) {
        const own = well[state];
        const pace = takesTime[own] ? time[state] : 1;
        spent[own] += visits[state] * pace;
        if (pace > 0 && (anchors[own] < 0 || visits[state] > visits[anchors[own]])) anchors[own] = state;
        for (
          let branch = graph.branchStart[strategy[state]];
          branch < graph.branchStart[strategy[state] + 1];
          branch++
        ) {
          const next = well[graph.target[branch]];
          if (next !== own)
            rates[own].set(next, (rates[own].get(next) ?? 0) + visits[state] * value[rate[branch]]);
        }
      }
    });
    rates.forEach((row, own) => row.forEach((flow, to) => row.set(to, flow / spent[own])));
  }
}

function* weakBranches({ graph, rate, value }: Rounded, strategy: Uint32Array): Steps<Uint32Array> {
  const { branchStart, target } = graph;
  const isWeak = new Uint32Array(target.length);
  yield* forwards(graph.states, (from, to) => {
    for (let state = from; state < to; state++) {
      const [first, end] = [branchStart[strategy[state]], branchStart[strategy[state] + 1]];
      let leaving = 0;
      for (let branch = first; branch < end; branch++)
        if (target[branch] !== state) leaving += value[rate[branch]];
      for (let branch = first; branch < end; branch++)
        if (value[rate[branch]] < WEAK * leaving) isWeak[branch] = 1;
    }
  });
  return isWeak;
}
