import { Chance, type Steps } from '@pincer/graph';
import { BATCH, type Ctmc } from './ctmc.ts';

/** The chain is stopped at random, at this rate over the time, and followed until this many stops are to be expected. */
const STOPS = { inTime: 2, followed: 2.5 };
const MOST_SWEEPS = 4000;
/** Mass below this share of the least that is admitted waits for more to arrive. */
const WAITING = 2 ** -8;
/** The operations for moving mass along a branch, and for each state of the model in a survey. */
const COST = { branch: 0.3, state: 0.5 };

/** An estimate of where the probability goes. Nothing in it is proved, and no bound rests on it. */
export interface Survey {
  readonly states: Uint32Array;
  /** The probability of leaving them for another open state. */
  readonly escape: number;
  readonly value: number;
}

/** What a survey is of. */
export interface Terrain {
  readonly ctmc: Ctmc;
  readonly chance: Uint8Array;
  readonly from: Uint32Array;
  readonly time: number;
  /** About what it is worth to end in each open state. */
  readonly worth: Float64Array;
}

/**
 * Pushes probability forward along the jumps, whatever their rates, so that its cost does not depend on how stiff the
 * chain is. A state is admitted, and passes on what it gets, once enough has arrived there.
 */
export class Surveyor {
  spent = 0;
  private readonly mass: Float64Array;
  private readonly isBarred: Uint8Array;
  private readonly order: Uint32Array;
  /** For each of `order`, the mean time of a visit. */
  private readonly sojourn: Float64Array;
  private readonly stopRate: number;
  private count = 0;
  private stopped = 0;
  private value = 0;

  constructor(private readonly terrain: Terrain) {
    const { states } = terrain.ctmc;
    this.mass = new Float64Array(states);
    this.isBarred = new Uint8Array(states);
    this.order = new Uint32Array(states);
    this.sojourn = new Float64Array(states);
    this.stopRate = STOPS.inTime / terrain.time;
  }

  /** Admits a state at the mass `least`. Gives up beyond so many states, or so many operations in all surveys. */
  *survey(least: number, mostStates: number, operations: number): Steps<Survey | undefined> {
    const { mass, isBarred, order } = this;
    const { chance, from } = this.terrain;
    mass.fill(0);
    for (let state = 0; state < mass.length; state++)
      isBarred[state] = chance[state] === Chance.between ? 0 : 1;
    this.spent += mass.length * COST.state;
    this.count = this.value = 0;
    for (const state of from) {
      mass[state] = 1 / from.length;
      this.admit(state);
    }
    for (let [sweep, clock, moving] = [0, 0, 1]; sweep < MOST_SWEEPS && clock < STOPS.followed; sweep++) {
      this.stopped = 0;
      for (let at = 0; at < this.count; at += BATCH) {
        this.push(at, least);
        if (this.count > mostStates || this.spent > operations) return undefined;
        yield;
      }
      clock += this.stopped / moving;
      moving = 0;
      for (let at = 0; at < this.count; at++) moving += mass[order[at]];
      if (!(this.stopped > 0 && moving > least)) break;
    }
    let [escape, { value }] = [0, this];
    for (let state = 0; state < mass.length; state++) {
      if (!isBarred[state]) escape += mass[state];
      else if (chance[state] === Chance.one) value += mass[state];
    }
    return { states: order.slice(0, this.count), escape, value };
  }

  private admit(state: number): void {
    this.isBarred[state] = 1;
    this.sojourn[this.count] = 1 / (this.terrain.ctmc.roughExit(state) + this.stopRate);
    this.order[this.count++] = state;
  }

  /** Moves on the mass of a batch of the admitted states. */
  private push(first: number, least: number): void {
    const { mass, isBarred, order, sojourn } = this;
    const { ctmc, worth } = this.terrain;
    const { branchStart, target, rates } = ctmc;
    let [time, value, branches] = [0, 0, 0];
    for (let at = first; at < Math.min(first + BATCH, this.count); at++) {
      const state = order[at];
      if (mass[state] < least * WAITING) continue;
      const stay = mass[state] * sojourn[at];
      time += stay;
      value += stay * worth[state];
      branches += branchStart[state + 1] - branchStart[state];
      for (let branch = branchStart[state]; branch < branchStart[state + 1]; branch++) {
        const next = target[branch];
        mass[next] += stay * ctmc.above(rates.branch[branch]);
        if (!isBarred[next] && mass[next] >= least) this.admit(next);
      }
      mass[state] = 0;
    }
    this.stopped += time * this.stopRate;
    this.value += value * this.stopRate;
    this.spent += branches * COST.branch;
  }
}
