import { forwards, type Steps } from '@pincer/graph';
import { REWARD, type Bounds, type Problem } from '@pincer/solver';
import { COST, GivingUp, type Budget } from '../budget.ts';
import { roundedNumbers } from '../doubles/outward.ts';
import { branchesBetween, slotCount } from '../reduce/stage.ts';
import type { Side } from '../result.ts';

/** In `strategy`, a state that stays at the bound which is known of it. */
export const HELD = -1;

/** Far above all that underflow can lose in a gain, and a normal number itself. */
const TINY = 1e-300;
/** What the low parts can lose, relative to the value. */
const LOW_ERROR = 2 ** -100;
/** In units of what rounding may hide: the slack that is aimed at, and how far from that still counts as settled. */
const SLACK = 4;
const TOLERANCE = 2;
const MAX_SPREAD = 2 ** -40;
/** Below this, a value is too near `TINY` to have a relative width. */
const NEGLIGIBLE = 1e-280;

/**
 * A vector that is meant to become a bound on one component, with a strategy that goes with it.
 *
 * A choice is weighed by its gain, Σ w · (x(t) − x(s)) plus its reward, which is its value less x(s) as the weights
 * sum to 1. Each entry of x is the sum of two doubles. So a gain of 10⁻²⁵ among values near 1 keeps its sign, and
 * that is what decides in a component which a strategy can circle for 10²⁰ steps.
 *
 * The vector aims at the equations nudged to its side, so that it is a bound once it is roughly their solution.
 */
export class Candidate {
  /** For each slot, a choice or `HELD`. */
  readonly strategy: Int32Array;
  /** The slack at each state, relative to its value. */
  nudge = 0;
  from = 0;
  to = 0;
  /** The problem's numbers rounded down. None is greater than that by more than the relative `spread`. */
  readonly weights: Float64Array;
  private readonly spread: number;
  /** The high and the low part of each slot. */
  private readonly parts: Float64Array;
  private readonly direction: number;
  /** 1 for an upper bound and −1 for a lower. */
  private sign = 1;
  /** What rounding may have changed in the last gain. */
  private error = 0.5;

  constructor(
    readonly problem: Problem,
    private readonly budget: Budget,
  ) {
    const { lower, upper } = roundedNumbers(problem);
    this.weights = lower;
    this.spread = lower.reduce((most, weight, index) => Math.max(most, (upper[index] - weight) / weight), 0);
    if (!(this.spread <= MAX_SPREAD)) throw new GivingUp('doubles cannot hold its weights');
    this.strategy = new Int32Array(slotCount(problem));
    this.parts = new Float64Array(2 * slotCount(problem));
    this.direction = problem.optimum === 'max' ? 1 : -1;
  }

  private valueAt(slot: number): number {
    return this.parts[2 * slot];
  }

  /** Turns to a component, and holds each state at its bound, or at the cap if that is infinite. */
  enter(from: number, to: number, bounds: Float64Array, cap: number): void {
    [this.from, this.to] = [from, to];
    this.strategy.fill(HELD, from, to);
    for (let slot = from; slot < to; slot++) this.set(slot, bounds[slot] < Infinity ? bounds[slot] : cap);
  }

  holdsAt(cap: number): boolean {
    const { from, to } = this;
    return this.strategy
      .subarray(from, to)
      .some((choice, row) => choice === HELD && this.valueAt(from + row) >= cap);
  }

  /** Gives a function that brings back the component's present values and strategy. */
  save(): () => void {
    const { from, to } = this;
    const [parts, strategy] = [this.parts.slice(2 * from, 2 * to), this.strategy.slice(from, to)];
    return () => {
      this.parts.set(parts, 2 * from);
      this.strategy.set(strategy, from);
    };
  }

  /** The greatest relative difference from some other values. */
  distanceFrom(values: Float64Array): number {
    let most = 0;
    for (let slot = this.from; slot < this.to; slot++) {
      const value = this.valueAt(slot);
      most = Math.max(most, Math.abs(value - values[slot]) / Math.max(value, values[slot], NEGLIGIBLE));
    }
    return most;
  }

  /** Aims at one side, and takes the bounds of that side at the exits. */
  aim(side: Side, nudge: number, bounds: Bounds, exits: Uint32Array): void {
    this.sign = side === 'upper' ? 1 : -1;
    this.nudge = nudge;
    for (const slot of exits) this.set(slot, bounds[side][slot]);
  }

  /** Moves each state outwards by a part of its value. */
  widen(part: number): void {
    for (let slot = this.from; slot < this.to; slot++) this.move(slot, this.sign * part * this.valueAt(slot));
  }

  /** Adds to an entry, which stays non-negative. The low part is then at most half a unit of the high part's last place. */
  move(slot: number, amount: number): void {
    const { parts } = this;
    const before = parts[2 * slot];
    const added = parts[2 * slot + 1] + amount;
    const high = before + added;
    if (!(high > 0)) return this.set(slot, 0);
    const taken = high - before;
    parts[2 * slot] = high;
    parts[2 * slot + 1] = before - (high - taken) + (added - taken);
  }

  /** How far a state is from the nudged value of its choice, or 0 if that is close enough: if `isFine`, within rounding. */
  residual(slot: number, isFine: boolean): number {
    const gain = this.gain(slot, this.strategy[slot]);
    const unit = this.error + this.slackAt(slot);
    const residual = gain + this.sign * SLACK * unit;
    const negligible = isFine ? this.error + TINY : unit;
    return Math.abs(residual) > (TOLERANCE / 4) * negligible ? residual : 0;
  }

  /**
   * Gives a state the nudged value of its choice, or of one that improves on its present value. Says whether it was
   * far from that. A choice that is only less bad is not taken: that is how circling for ever looks to a rough vector.
   */
  private improve(slot: number): boolean {
    const { choiceStart } = this.problem;
    const { direction, sign, strategy } = this;
    const slack = this.slackAt(slot);
    const own = strategy[slot];
    let ownMerit = 0;
    let best = 0;
    for (let choice = choiceStart[slot], end = choiceStart[slot + 1]; choice < end; choice++) {
      const gain = this.gain(slot, choice);
      const unit = this.error + slack;
      const merit = direction * (gain + sign * SLACK * unit);
      if (Math.abs(merit) <= TOLERANCE * unit) continue;
      if (choice === own) ownMerit = merit;
      if (!(merit > best)) continue;
      best = merit;
      strategy[slot] = choice;
    }
    if (best === 0 && ownMerit === 0) return false;
    this.move(slot, direction * (best || ownMerit));
    return true;
  }

  /** Improves every state, and counts those that were not settled. */
  *sweep(isBackwards: boolean): Steps<number> {
    const { from, to } = this;
    let unsettled = 0;
    yield* this.inBlocks((first, end) => {
      let count = 0;
      for (let slot = first; slot < end; slot++)
        if (this.improve(isBackwards ? from + to - 1 - slot : slot)) count++;
      unsettled += count;
    });
    return unsettled;
  }

  /**
   * Counts the states that are neither beyond the known bounds of the side nor surely beyond one step of the
   * equations, and moves them outwards. A count of 0 proves the vector a bound: soundness rests on this alone.
   */
  *repair(known: Float64Array): Steps<number> {
    let faults = 0;
    yield* this.inBlocks((first, end) => {
      let count = 0;
      for (let slot = first; slot < end; slot++) {
        const excess = this.excessAt(slot);
        if (
          excess <= 0 ||
          this.sign * (this.valueAt(slot) - known[slot]) + this.sign * this.parts[2 * slot + 1] >= 0
        )
          continue;
        this.move(slot, this.sign * (excess * (1 + 2 ** -20) + SLACK * this.slackAt(slot)));
        count++;
      }
      faults += count;
    });
    return faults;
  }

  /** Tightens the known bounds of the side by the vector, rounded outwards. */
  writeTo(known: Float64Array): void {
    const { sign, parts } = this;
    for (let slot = this.from; slot < this.to; slot++) {
      // This moves a normal number by a unit in its last place at least, which is more than the low part.
      const bound = parts[2 * slot] * (1 + sign * Number.EPSILON) + sign * TINY;
      if (sign * bound < sign * known[slot]) known[slot] = bound;
    }
  }

  /** At least by how much one step of the equations would move the state outwards. */
  private excessAt(slot: number): number {
    const { choiceStart } = this.problem;
    const { direction, sign } = this;
    const floor = LOW_ERROR * this.valueAt(slot) + TINY;
    let best = -Infinity;
    for (let choice = choiceStart[slot], end = choiceStart[slot + 1]; choice < end; choice++)
      best = Math.max(best, direction * (this.gain(slot, choice) + sign * (this.error + floor)));
    return sign * direction * best;
  }

  private gain(slot: number, choice: number): number {
    const { branchStart, target, weight } = this.problem;
    const { parts, weights } = this;
    const high = parts[2 * slot];
    const low = parts[2 * slot + 1];
    const first = branchStart[choice];
    const end = branchStart[choice + 1];
    let sum = 0;
    let size = 0;
    for (let branch = first; branch < end; branch++) {
      const next = target[branch];
      const rise = next === REWARD ? 1 : parts[2 * next] - high + (parts[2 * next + 1] - low);
      const term = weights[weight[branch]] * rise;
      sum += term;
      size += Math.abs(term);
    }
    this.error = size * ((end - first + 8) * Number.EPSILON + 2 * this.spread);
    return sum;
  }

  private slackAt(slot: number): number {
    return (this.nudge / SLACK + LOW_ERROR) * this.valueAt(slot) + TINY;
  }

  private set(slot: number, value: number): void {
    this.parts[2 * slot] = value;
    this.parts[2 * slot + 1] = 0;
  }

  private inBlocks(work: (from: number, to: number) => void): Steps<void> {
    const { from, to, problem, budget } = this;
    return forwards(to - from, (first, end) => {
      work(from + first, from + end);
      budget.spend(branchesBetween(problem, from + first, from + end) * COST.gain);
    });
  }
}
