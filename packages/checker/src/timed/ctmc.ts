import { Chance, forwards, members, type Steps } from '@pincer/graph';
import { toFloat, type Interval } from '@pincer/numeric';
import type { Rates } from '@pincer/statespace';
import { knownBits } from '../direct/precision.ts';
import type { Mdp } from '../reduce/query.ts';

/** The states between two yields of a loop that does exact arithmetic. */
export const BATCH = 256;
const DOUBLE_BITS = 64;

/** A chain in which every state is Markovian. A state's number is that of its one choice too. */
export class Ctmc {
  readonly states: number;
  readonly branchStart: Uint32Array;
  /** Both ends of the numbers that have been asked for; −1 for the others. */
  private readonly rounded: Float64Array;

  constructor(
    readonly mdp: Mdp,
    readonly rates: Rates,
    readonly target = mdp.graph.target,
  ) {
    this.states = mdp.states;
    this.branchStart = mdp.graph.branchStart;
    this.rounded = new Float64Array(2 * mdp.table.values.length).fill(-1);
  }

  /** Whether some irrational number is known so coarsely that it holds even doubles back. */
  get isCoarse(): boolean {
    return this.mdp.table.values.some((number) => knownBits(number) < DOUBLE_BITS);
  }

  /** The chain in which the branches of some states lead to the stand-ins of their targets. */
  *redirected(states: Uint32Array, standIn: Uint32Array): Steps<Ctmc> {
    const { branchStart } = this;
    const target = this.target.slice();
    yield* forwards(states.length, (from, to) => {
      for (const state of states.subarray(from, to)) {
        for (let branch = branchStart[state]; branch < branchStart[state + 1]; branch++)
          target[branch] = standIn[target[branch]];
      }
    });
    return new Ctmc(this.mdp, this.rates, target);
  }

  number(index: number): Interval {
    return this.mdp.table.values[index];
  }

  /** A rate or reward of the model, rounded down. */
  below(index: number): number {
    if (this.rounded[2 * index] < 0)
      this.rounded[2 * index] = Math.max(toFloat(this.number(index).lower, 'down'), 0);
    return this.rounded[2 * index];
  }

  above(index: number): number {
    if (this.rounded[2 * index + 1] < 0)
      this.rounded[2 * index + 1] = toFloat(this.number(index).upper, 'up');
    return this.rounded[2 * index + 1];
  }

  /** About the rate at which a state is left for another. */
  roughExit(state: number): number {
    const { branchStart, target, rates } = this;
    let sum = 0;
    for (let branch = branchStart[state]; branch < branchStart[state + 1]; branch++) {
      if (target[branch] !== state) sum += this.above(rates.branch[branch]);
    }
    return sum;
  }

  /** The open states that some of `from` reach by way of open states. */
  *reachable(chance: Uint8Array, from: Uint32Array): Steps<Uint32Array> {
    const { branchStart, target } = this;
    const isSeen = new Uint8Array(this.states);
    const queue = new Uint32Array(this.states);
    let tail = 0;
    const visit = (state: number): void => {
      if (isSeen[state] || chance[state] !== Chance.between) return;
      isSeen[state] = 1;
      queue[tail++] = state;
    };
    from.forEach(visit);
    for (let head = 0; head < tail; head++) {
      const state = queue[head];
      for (let branch = branchStart[state]; branch < branchStart[state + 1]; branch++) visit(target[branch]);
      if (head % BATCH === 0) yield;
    }
    // In the order of exploration, neighbours lie close together.
    return members(isSeen);
  }
}
