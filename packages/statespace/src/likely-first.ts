import { toFloat } from '@pincer/numeric';
import { withRoom } from './growth.ts';
import type { MatrixBuilder } from './matrix-builder.ts';
import type { NumberTable } from './number-table.ts';

/** One state in this many is the oldest one that waits, so that every state gets its turn whatever the estimates. */
const OLDEST_EVERY = 4;
/** A batch takes this share of the waiting states at most, or it would take the unlikely ones too. */
const BATCH_SHARE = 1 / 8;
/** Mass that has come back to expanded states is passed on in this many sweeps, whenever they have grown this much. */
const SPREAD = { sweeps: 6, growth: 1.5 };

/**
 * Picks the states to expand by an estimate of the probability of getting there. A unit of mass starts in each
 * initial state, and an expanded state passes what it holds to its successors, all choices alike. Nothing but the
 * order rests on these numbers.
 */
export class LikelyFirst {
  /** The state of each row. */
  order = new Uint32Array(0);
  private taken = 0;
  private oldest = 0;
  private spreadAt = 0;
  private isTaken = new Uint8Array(0);
  private mass = new Float64Array(0);
  private readonly weights: number[] = [];
  /** Queue k has the states with a mass of about 2^−k. A state may stand in several. */
  private queues: ({ states: number[]; head: number } | undefined)[] = [];
  private best = 0;

  constructor(
    private readonly matrix: MatrixBuilder,
    private readonly table: NumberTable,
  ) {}

  start(initialStates: number): void {
    this.makeRoom(initialStates);
    for (let state = 0; state < initialStates; state++) this.add(state, 1);
  }

  batchSize(states: number): number {
    return Math.ceil((states - this.taken) * BATCH_SHARE);
  }

  /** Takes a state that has been found but not yet taken. There must be one. */
  next(): number {
    let state = this.taken % OLDEST_EVERY === 0 ? undefined : this.likeliest();
    if (state === undefined) {
      while (this.isTaken[this.oldest]) this.oldest++;
      state = this.oldest;
    }
    this.isTaken[state] = 1;
    this.order[this.taken++] = state;
    return state;
  }

  /** Passes on the mass of the states that have been expanded, from this row on. */
  follow(firstRow: number, states: number): void {
    this.makeRoom(states);
    this.passOn(firstRow);
    if (this.taken < this.spreadAt) return;
    this.spreadAt = this.taken * SPREAD.growth;
    for (let sweep = 0; sweep < SPREAD.sweeps; sweep++) this.passOn(0);
  }

  private likeliest(): number | undefined {
    for (; this.best < this.queues.length; this.queues[this.best++] = undefined) {
      const queue = this.queues[this.best];
      while (queue && queue.head < queue.states.length) {
        const state = queue.states[queue.head++];
        if (!this.isTaken[state]) return state;
      }
    }
    return undefined;
  }

  private passOn(firstRow: number): void {
    const { choiceStart, branchStart, target, probability } = this.matrix;
    const { mass, order, weights, table } = this;
    const weightOf = (branch: number): number =>
      (weights[probability[branch]] ??= toFloat(table.values[probability[branch]].upper, 'nearest'));
    for (let row = firstRow; row < this.taken; row++) {
      const state = order[row];
      const held = mass[state];
      if (held === 0) continue;
      mass[state] = 0;
      const [first, end] = [branchStart[choiceStart[row]], branchStart[choiceStart[row + 1]]];
      let leaving = 0;
      for (let branch = first; branch < end; branch++)
        if (target[branch] !== state) leaving += weightOf(branch);
      for (let branch = first; branch < end && leaving > 0; branch++) {
        if (target[branch] !== state) this.add(target[branch], held * (weightOf(branch) / leaving));
      }
    }
  }

  private add(state: number, amount: number): void {
    const before = this.mass[state];
    this.mass[state] += amount;
    if (this.isTaken[state]) return;
    const rank = rankOf(this.mass[state]);
    if (!(rank < rankOf(before))) return;
    (this.queues[rank] ??= { states: [], head: 0 }).states.push(state);
    this.best = Math.min(this.best, rank);
  }

  private makeRoom(states: number): void {
    this.order = withRoom(this.order, states);
    this.isTaken = withRoom(this.isTaken, states);
    this.mass = withRoom(this.mass, states);
  }
}

function rankOf(mass: number): number {
  return Math.max(Math.floor(-Math.log2(mass)), 0);
}
