import { forwards, type Steps } from '@pincer/graph';
import { COST, GivingUp, type Budget } from '../budget.ts';
import { exitRate, type Rounded } from './rounded.ts';

/** Far above all that underflow can lose in a drift, and a normal number itself. */
const TINY = 1e-300;
/** What the low parts can lose, relative to the entry. */
const LOW_ERROR = 2 ** -100;
const MAX_SPREAD = 2 ** -40;
/** In units of what rounding may hide and the nudge: the slack that is aimed at, and how far from that is settled. */
const SLACK = 4;
const TOLERANCE = 2;
/** A better choice must stand out by this factor from the residuals that are left. */
const ABOVE_NOISE = 16;

/**
 * A vector v on an end component, with a strategy and an estimate g of the gain. The _drift_ of a choice is its reward
 * plus Σ rate · (v(t) − v(s)). Whatever v is, the gain lies between the least and the greatest best
 * drift. The two meet where v is the bias: how much more a run earns from each state than the gain explains.
 *
 * Each entry is the sum of two doubles, so a drift is accurate even among entries of 10²⁰. The vector aims at the
 * equations nudged to one side, in each state by a part of the terms there. A rough solution then gives a bound on
 * that side that is close to g, even where g is far smaller than the rounding errors in rarely visited states.
 */
export class Bias {
  readonly strategy: Uint32Array;
  /** By how much the last `improve` has bettered each state's choice. */
  readonly advantage: Float64Array;
  /** How far the drift of each state's choice is from its aim, and whether that is too far. */
  readonly residual: Float64Array;
  readonly isUnsettled: Uint8Array;
  gain = 0;
  nudge = 0;
  /** 1 aims at an upper bound and −1 at a lower. */
  sign = 1;
  /** The high and the low part of each state. */
  private readonly parts: Float64Array;
  private readonly direction: number;
  /** An immediate state is nudged as if it took this long. */
  private readonly shortestTime: number;
  /** Of the last drift: the sum of the magnitudes of its terms, and what rounding may have changed. */
  private size = 0.5;
  private error = 0.5;
  /** Of the pass at hand. */
  private least = 0.5;
  private most = 0.5;
  private noise = 0.5;

  constructor(
    private readonly component: Rounded,
    private readonly budget: Budget,
  ) {
    const { graph, spread, optimum, time } = component;
    if (!(spread <= MAX_SPREAD)) throw new GivingUp('doubles cannot hold its numbers');
    this.strategy = graph.choiceStart.slice(0, graph.states);
    this.advantage = new Float64Array(graph.states);
    this.residual = new Float64Array(graph.states);
    this.isUnsettled = new Uint8Array(graph.states);
    this.parts = new Float64Array(2 * graph.states);
    this.direction = optimum === 'max' ? 1 : -1;
    let shortest = Infinity;
    for (let state = 0; state < graph.states; state++)
      if (time[state] !== 0) shortest = Math.min(shortest, 1 / exitRate(component, this.strategy[state]));
    this.shortestTime = shortest;
  }

  /** Adds a multiple of a vector. Each low part is then at most half a unit of the high part's last place. */
  move(by: Float64Array, factor: number): Steps<void> {
    const { parts } = this;
    return forwards(this.strategy.length, (from, to) => {
      for (let state = from; state < to; state++) {
        const added = factor * by[state];
        const rough = parts[2 * state] + added;
        const rest = lostIn(parts[2 * state], added) + parts[2 * state + 1];
        parts[2 * state] = rough + rest;
        parts[2 * state + 1] = lostIn(rough, rest);
      }
    });
  }

  /**
   * Gives the bounds on the gain that the vector proves, and the greatest residual of an unsettled state. Soundness
   * rests on this alone. A NaN spreads through `Math.min` and `Math.max`, and proves nothing.
   */
  *measure(): Steps<{ lower: number; upper: number; noise: number }> {
    [this.least, this.most, this.noise] = [Infinity, 0, 0];
    yield* this.pass((from, to) => this.measureStates(from, to));
    // These pay for the rounding of a drift and its error.
    const lower = this.least * (1 - 2 * Number.EPSILON) - TINY;
    const upper = this.most * (1 + 2 * Number.EPSILON) + TINY;
    return {
      lower: lower > 0 && lower < Infinity ? lower : 0,
      upper: upper < Infinity ? upper : Infinity,
      noise: this.noise,
    };
  }

  /** Takes the choices that are clearly better by the last `measure`, and says whether there were any. */
  *improve(noise: number): Steps<boolean> {
    const { strategy, advantage, residual, direction } = this;
    const { choiceStart } = this.component.graph;
    let isImproved = false;
    yield* this.pass((from, to) => {
      for (let state = from; state < to; state++) {
        advantage[state] = 0;
        if (choiceStart[state + 1] - choiceStart[state] === 1) continue;
        const own = residual[state];
        for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
          const drift = this.drift(state, choice);
          const unit = this.unitAt(state);
          const other = this.residualOf(state, drift, unit);
          const lead = direction * (other - own);
          if (lead <= Math.max(unit + ABOVE_NOISE * noise, advantage[state])) continue;
          advantage[state] = lead;
          strategy[state] = choice;
          residual[state] = other;
          this.isUnsettled[state] = 1;
          isImproved = true;
        }
      }
    });
    return isImproved;
  }

  private measureStates(from: number, to: number): void {
    const { strategy, residual, isUnsettled, direction } = this;
    const { graph, time } = this.component;
    const { choiceStart } = graph;
    let { least, most, noise } = this;
    for (let state = from; state < to; state++) {
      // The best drift, times the direction, lies between these.
      let worse = -Infinity;
      let better = -Infinity;
      for (let choice = choiceStart[state], end = choiceStart[state + 1]; choice < end; choice++) {
        const drift = this.drift(state, choice);
        worse = Math.max(worse, direction * drift - this.error);
        better = Math.max(better, direction * drift + this.error);
        if (choice !== strategy[state]) continue;
        const unit = this.unitAt(state);
        const distance = Math.abs((residual[state] = this.residualOf(state, drift, unit)));
        isUnsettled[state] = distance <= TOLERANCE * unit ? 0 : 1;
        if (isUnsettled[state]) noise = Math.max(noise, distance);
      }
      const low = direction > 0 ? worse : -better;
      const high = direction > 0 ? better : -worse;
      if (time[state] !== 0) {
        least = Math.min(least, low);
        most = Math.max(most, high);
      } else {
        if (!(low >= 0)) least = 0;
        if (!(high <= 0)) most = Infinity;
      }
    }
    this.least = least;
    this.most = most;
    this.noise = noise;
  }

  private drift(state: number, choice: number): number {
    const { graph, rate, value, reward, spread } = this.component;
    const { branchStart, target } = graph;
    const { parts } = this;
    const high = parts[2 * state];
    const low = parts[2 * state + 1];
    const first = branchStart[choice];
    const end = branchStart[choice + 1];
    let sum = reward[choice];
    let size = sum;
    let total = 0;
    for (let branch = first; branch < end; branch++) {
      const next = target[branch];
      const weight = value[rate[branch]];
      const term = weight * (parts[2 * next] - high + (parts[2 * next + 1] - low));
      sum += term;
      size += Math.abs(term);
      total += weight;
    }
    this.size = size;
    this.error =
      size * (2 * (end - first + 5) * Number.EPSILON + 4 * spread) +
      total * (LOW_ERROR * Math.abs(high) + TINY) +
      TINY;
    return sum;
  }

  /** For the last drift. */
  private unitAt(state: number): number {
    const { time } = this.component;
    const due = Math.abs(this.gain) * (time[state] || this.shortestTime);
    return this.error + this.nudge * (this.size + due);
  }

  private residualOf(state: number, drift: number, unit: number): number {
    const { time } = this.component;
    return drift - this.gain * time[state] + this.sign * SLACK * unit;
  }

  private pass(work: (from: number, to: number) => void): Steps<void> {
    const { states, target } = this.component.graph;
    this.budget.spend((target.length + 4 * states) * COST.gain);
    return forwards(states, work);
  }
}

/** Exactly what rounding takes from a sum (Knuth). */
function lostIn(first: number, second: number): number {
  const sum = first + second;
  const taken = sum - first;
  return first - (sum - taken) + (second - taken);
}
