import { TwoWayGraph } from '@pincer/graph';
import { REWARD, type Bounds, type Problem } from '@pincer/solver';
import { COST, type Budget } from '../budget.ts';
import { branchesBetween } from '../reduce/stage.ts';
import { roundedNumbers, sweepOutwards, trivialBounds, widenDown, widenUp } from './outward.ts';

/** Twice the sweeps must improve the bound by this factor, or iteration will do it sooner. */
const WORTHWHILE = 16;
/** If these sweeps in the usual order do not bring news of an exit to every state, a better order is found. */
const PLAIN_SWEEPS = 2;
/** A small component may always take this many updates. */
const FREE_UPDATES = 1e6;
export const THOROUGH_PROOF_SWEEPS = 1 << 15;
const SLOTS_BETWEEN_YIELDS = 20_000;

/** Proves an upper bound on each expected reward. It is Infinity where `maxSweeps` in doubles find no proof. */
export function* proveStartUpper(
  problem: Problem,
  maxSweeps: number,
  budget: Budget,
): Generator<void, Float64Array> {
  const { componentStart, cyclic } = problem;
  const weights = roundedNumbers(problem);
  const bounds = trivialBounds(problem);
  const proof = new ComponentProof(problem, weights, bounds.upper, budget);
  budget.spend(problem.target.length * COST.branch);
  for (let component = 0; component < cyclic.length; component++) {
    const [from, to] = [componentStart[component], componentStart[component + 1]];
    if (cyclic[component]) yield* proof.bound(from, to, Math.max(maxSweeps, FREE_UPDATES / (to - from)));
    else sweepOutwards(problem, weights, bounds, from, to);
    if (component % 1024 === 1023) yield;
  }
  return bounds.upper;
}

/**
 * Let w be the reward gathered before a component is left (for a minimum, by the strategy that gathers least),
 * and W its largest value there. The sweeps keep w(s) ≤ gathered(s) + (1 − left(s)) · W, which holds at
 * first with both 0. At the state where w is W this gives W ≤ gathered / left, as soon as no `left` is 0.
 */
class ComponentProof {
  private readonly gathered: Float64Array;
  private readonly left: Float64Array;
  private graph?: TwoWayGraph;

  constructor(
    private readonly problem: Problem,
    private readonly weights: Bounds,
    private readonly upper: Float64Array,
    private readonly budget: Budget,
  ) {
    this.gathered = new Float64Array(upper.length);
    this.left = new Float64Array(upper.length);
  }

  *bound(from: number, to: number, limit: number): Generator<void> {
    const { gathered, left, upper } = this;
    let most = Infinity;
    let unreported = 0;
    let order: Uint32Array | undefined;
    for (let sweeps = 1; sweeps <= limit; sweeps++) {
      if (sweeps === PLAIN_SWEEPS + 1 && most === Infinity) order = yield* this.fromTheExits(from, to);
      const changed = this.sweep(from, to, order);
      this.budget.spend(branchesBetween(this.problem, from, to) * COST.branch);
      if ((unreported += to - from) > SLOTS_BETWEEN_YIELDS) {
        unreported = 0;
        yield;
      }
      if (changed && (sweeps & (sweeps - 1)) !== 0) continue;
      let ratio = 0;
      let leastLeft = 1;
      for (let slot = from; slot < to; slot++) {
        ratio = Math.max(ratio, widenUp(gathered[slot] / left[slot], 1));
        leastLeft = Math.min(leastLeft, left[slot]);
      }
      const isEnough =
        !changed || leastLeft * WORTHWHILE > 1 || (ratio < Infinity && ratio * WORTHWHILE > most);
      most = Math.min(most, ratio);
      if (isEnough) break;
    }
    const afterwards = this.largestExit(from, to);
    for (let slot = from; slot < to; slot++) {
      upper[slot] = widenUp(afterwards + Math.min(most, gathered[slot] + (1 - left[slot]) * most), 4);
    }
  }

  /** An order in which one sweep leaves no `left` at 0: a state comes once one choice, or each, has a way out. */
  private *fromTheExits(from: number, to: number): Generator<void, Uint32Array> {
    const { choiceStart, branchStart, target, optimum } = this.problem;
    const graph = (this.graph ??= new TwoWayGraph(this.problem));
    const { owner } = graph;
    const { incomingStart, incoming } = yield* graph.reversed();
    const order = new Uint32Array(to - from);
    const missing = order.map((_, state) =>
      optimum === 'max' ? choiceStart[from + state + 1] - choiceStart[from + state] : 1,
    );
    const isOut = new Uint8Array(choiceStart[to] - choiceStart[from]);
    let length = 0;
    const open = (choice: number): void => {
      const state = owner[choice] - from;
      if (state >= order.length || isOut[choice - choiceStart[from]] || missing[state] === 0) return;
      isOut[choice - choiceStart[from]] = 1;
      if (--missing[state] === 0) order[length++] = from + state;
    };
    for (let choice = choiceStart[from]; choice < choiceStart[to]; choice++) {
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
        if (target[branch] < from && target[branch] !== REWARD) open(choice);
      }
    }
    for (let head = 0; head < length; head++) {
      for (let index = incomingStart[order[head]]; index < incomingStart[order[head] + 1]; index++)
        open(incoming[index]);
    }
    if (length < order.length) throw new Error('a component of the equations cannot be left');
    return order;
  }

  private largestExit(from: number, to: number): number {
    const { choiceStart, branchStart, target } = this.problem;
    let largest = 0;
    for (let branch = branchStart[choiceStart[from]]; branch < branchStart[choiceStart[to]]; branch++) {
      if (target[branch] < from && target[branch] !== REWARD)
        largest = Math.max(largest, this.upper[target[branch]]);
    }
    return largest;
  }

  /** A maximum must allow for every choice. A minimum may take any, and takes the quickest way out. */
  private sweep(from: number, to: number, order?: Uint32Array): boolean {
    const { choiceStart, branchStart, target, weight, optimum } = this.problem;
    const { gathered, left, weights } = this;
    let changed = false;
    for (let step = from; step < to; step++) {
      const slot = order ? order[step - from] : step;
      let slotGathered = 0;
      let slotLeft = optimum === 'max' ? 1 : -1;
      for (let choice = choiceStart[slot]; choice < choiceStart[slot + 1]; choice++) {
        let reward = 0;
        let leaving = 0;
        for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
          const next = target[branch];
          if (next >= from) {
            reward += weights.upper[weight[branch]] * gathered[next];
            leaving += weights.lower[weight[branch]] * left[next];
          } else if (next === REWARD) {
            reward += weights.upper[weight[branch]];
          } else {
            leaving += weights.lower[weight[branch]];
          }
        }
        const terms = branchStart[choice + 1] - branchStart[choice];
        reward = widenUp(reward, terms);
        leaving = widenDown(leaving, terms);
        if (optimum === 'max') {
          slotGathered = Math.max(slotGathered, reward);
          slotLeft = Math.min(slotLeft, leaving);
        } else if (leaving > slotLeft) {
          slotGathered = reward;
          slotLeft = leaving;
        }
      }
      changed ||= slotLeft !== left[slot];
      gathered[slot] = slotGathered;
      left[slot] = slotLeft;
    }
    return changed;
  }
}
