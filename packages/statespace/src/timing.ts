import { Interval } from '@pincer/numeric';
import type { Matrix } from './matrix-builder.ts';
import type { NumberTable } from './number-table.ts';
import { DEADLOCK, RACE, UNEXPLORED } from './origins.ts';
import type { Rates } from './space.ts';

/** Each may take exact arithmetic. */
const BRANCHES_BETWEEN_YIELDS = 1 << 11;
/** Remembering the partial sums of exit rates may add so many numbers to the table, and one for so many branches. */
const PARTIAL_SUMS = { free: 1 << 14, branchesForOne: 16 };

/** In continuous time, whether the branches of a choice with this origin hold rates. */
export function isMarkovian(origin: number): boolean {
  return origin === RACE || origin === DEADLOCK || origin === UNEXPLORED;
}

/** The probability that a rate wins its race. One that is as large as the exit rate is alone, if only an enclosure. */
export function shareOf(table: NumberTable, rate: number, exit: number): number {
  return rate === exit ? 1 : table.quotient(rate, exit);
}

/** What follows from a matrix whose Markovian states have rates in place of probabilities. */
export class Timing implements Rates {
  readonly exit: Uint32Array;
  readonly branch: Uint32Array;
  private embedded?: Uint32Array;
  private partialSums = 0;

  private constructor(
    private readonly matrix: Matrix,
    private readonly table: NumberTable,
  ) {
    this.exit = new Uint32Array(matrix.choiceStart.length - 1);
    this.branch = matrix.probability;
  }

  static *of(matrix: Matrix, table: NumberTable, freeSums = PARTIAL_SUMS.free): Generator<void, Timing> {
    const timing = new Timing(matrix, table);
    yield* timing.inBlocks((from, to) => timing.addUp(from, to, freeSums));
    return timing;
  }

  /** The probabilities of the embedded MDP. They may be as many distinct fractions as there are branches. */
  *embed(): Generator<void, Uint32Array> {
    if (this.embedded) return this.embedded;
    const probability = this.branch.slice();
    yield* this.inBlocks((from, to) => this.divide(from, to, probability));
    return (this.embedded = probability);
  }

  /** The states in which time passes as the model says. */
  timedStates(): Uint32Array {
    const { exit } = this;
    const { choiceStart, origin } = this.matrix;
    const states = new Uint32Array(exit.length);
    let count = 0;
    for (let state = 0; state < exit.length; state++)
      if (exit[state] !== 0 && origin[choiceStart[state]] !== UNEXPLORED) states[count++] = state;
    return states.subarray(0, count);
  }

  /** Adds to what each branch earns the reward for a visit to its state, which takes 1 / exit whichever branch ends it. */
  *withTime(perTime: Uint32Array, earned?: Uint32Array): Generator<void, Uint32Array> {
    const all = earned?.slice() ?? new Uint32Array(this.branch.length);
    yield* this.inBlocks((from, to) => this.addTime(from, to, perTime, all, earned !== undefined));
    return all;
  }

  private *inBlocks(work: (from: number, to: number) => void): Generator<void, void> {
    const { choiceStart, branchStart } = this.matrix;
    const states = this.exit.length;
    for (let from = 0, to = 0; from < states; from = to) {
      const enough = branchStart[choiceStart[from]] + BRANCHES_BETWEEN_YIELDS;
      do to = Math.min(to + 8, states);
      while (to < states && branchStart[choiceStart[to]] < enough);
      work(from, to);
      yield;
    }
  }

  /** Partial sums are looked up where they repeat. Where they do not, they would only fill the table. */
  private addUp(from: number, to: number, freeSums: number): void {
    const { exit, branch: rate, table } = this;
    const { choiceStart, branchStart, origin } = this.matrix;
    const { values } = table;
    const remembers =
      this.partialSums < freeSums + branchStart[choiceStart[from]] / PARTIAL_SUMS.branchesForOne;
    const known = values.length;
    for (let state = from; state < to; state++) {
      const choice = choiceStart[state];
      if (!isMarkovian(origin[choice])) continue;
      const first = branchStart[choice];
      const end = branchStart[choice + 1];
      if (remembers || end - first <= 2) {
        let sum = rate[first];
        for (let branch = first + 1; branch < end; branch++) sum = table.sum(sum, rate[branch]);
        exit[state] = sum;
      } else {
        let sum = Interval.ZERO;
        for (let branch = first; branch < end; branch++) sum = sum.add(values[rate[branch]]);
        exit[state] = table.intern(sum);
      }
    }
    if (remembers) this.partialSums += values.length - known;
  }

  private divide(from: number, to: number, probability: Uint32Array): void {
    const { exit, branch: rate, table } = this;
    const { choiceStart, branchStart } = this.matrix;
    for (let state = from; state < to; state++) {
      if (exit[state] === 0) continue;
      const choice = choiceStart[state];
      for (
        let branch = branchStart[choice], last = 0, share = 0;
        branch < branchStart[choice + 1];
        branch++
      ) {
        if (rate[branch] !== last) share = shareOf(table, (last = rate[branch]), exit[state]);
        probability[branch] = share;
      }
    }
  }

  private addTime(
    from: number,
    to: number,
    perTime: Uint32Array,
    all: Uint32Array,
    hasOthers: boolean,
  ): void {
    const { exit, table } = this;
    const { choiceStart, branchStart } = this.matrix;
    for (let state = from; state < to; state++) {
      if (perTime[state] === 0) continue;
      const perVisit = table.quotient(perTime[state], exit[state]);
      const choice = choiceStart[state];
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++)
        all[branch] = hasOthers ? table.sum(all[branch], perVisit) : perVisit;
    }
  }
}
