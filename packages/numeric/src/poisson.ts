import { toFloat } from './float.ts';
import type { Rational } from './rational.ts';

/** Two doubles between which a number lies. */
export type Ends = readonly [lower: number, upper: number];

/** Up to this mean the weights are tabled, of which there are about 75 · √mean. */
const GREATEST_TABLED_MEAN = 2 ** 28;
/** The table ends where a weight is this small beside the greatest. */
const LEAST_WEIGHT = 1e-305;
/** Far more than two operations can lose to underflow. */
const TINY = 1e-320;

/**
 * Bounds on a non-negative number that was computed to nearest in at most two operations. With the product here that
 * is three roundings, each by a factor within 1 ± 2⁻⁵³, and the margin is four of them.
 */
const down = (rounded: number): number => Math.max(rounded * (1 - 2 * Number.EPSILON) - TINY, 0);
const up = (rounded: number): number => rounded * (1 + 2 * Number.EPSILON) + TINY;

/** The outcomes on one side of the mode, from it outwards, in proportion to the mode's probability. */
interface Flank {
  /** Entry 0 is the mode's. */
  readonly lower: number[];
  readonly upper: number[];
  /** Entry i is the sum of all beyond the weight i, those beyond the table included. */
  readonly lowerTail: Float64Array;
  readonly upperTail: Float64Array;
}

/** `ratio` gives weight i + 1 over weight i, with one rounding. It must fall with i, and be below 1 in the far tail. */
function flank(length: number, ratio: (index: number, side: 0 | 1) => number): Flank {
  const [lower, upper] = [[1], [1]];
  let last = 0;
  for (; last < length && upper[last] >= LEAST_WEIGHT; last++) {
    lower.push(down(lower[last] * ratio(last, 0)));
    upper.push(up(upper[last] * ratio(last, 1)));
  }
  const [lowerTail, upperTail] = [new Float64Array(last + 1), new Float64Array(last + 1)];
  if (last < length) {
    // The rest is below a geometric series.
    const most = up(ratio(last, 1));
    upperTail[last] = up(upper[last] * up(most / (1 - most)));
  }
  for (let index = last; index > 0; index--) {
    lowerTail[index - 1] = down(lowerTail[index] + lower[index]);
    upperTail[index - 1] = up(upperTail[index] + upper[index]);
  }
  return { lower, upper, lowerTail, upperTail };
}

/**
 * Encloses the probabilities of a Poisson variable N and of its tails, with relative precision down to about 10⁻²⁹⁰.
 * Neighbouring weights differ by the factor mean / k, and all sum to 1, so no exponential is needed.
 */
export class Poisson {
  /** The outcomes outside these two have less than 10⁻³⁰⁰ together. For a mean too great to table, `last` is unknown. */
  readonly first: number;
  readonly last: number;
  readonly mean: Ends;
  private readonly table?: { mode: number; left: Flank; right: Flank; total: Ends };

  constructor(mean: Rational) {
    const ends = (this.mean = [toFloat(mean, 'down'), toFloat(mean, 'up')]);
    if (ends[1] > GREATEST_TABLED_MEAN) {
      // By Chernoff's bound, P(N < mean / 2) < exp(−mean / 8).
      this.first = Math.min(Math.floor(ends[0] / 2), Number.MAX_SAFE_INTEGER);
      this.last = Infinity;
      return;
    }
    const mode = Math.floor(ends[0]);
    const left = flank(mode, (index, side) => (mode - index) / ends[1 - side]);
    const right = flank(Infinity, (index, side) => ends[side] / (mode + index + 1));
    const total = [
      down(left.lowerTail[0] + right.lowerTail[0] + 1),
      up(left.upperTail[0] + right.upperTail[0] + 1),
    ] as const;
    this.table = { mode, left, right, total };
    this.first = mode - (left.lower.length - 1);
    this.last = mode + (right.lower.length - 1);
  }

  /** P(N = k). */
  exactly(k: number): Ends {
    if (k < this.first) return [0, this.below(k + 1)[1]];
    if (!this.table || k > this.last) return [0, this.atLeast(k)[1]];
    const { mode, left, right } = this.table;
    const { lower, upper } = k < mode ? left : right;
    const index = Math.abs(k - mode);
    return this.share(lower[index], upper[index]);
  }

  /** P(N < k). */
  below(k: number): Ends {
    if (k <= 0) return [0, 0];
    if (!this.table) return [0, k <= this.first ? TINY : 1];
    const { mode, left } = this.table;
    return k <= mode ? this.tail(left, mode - k) : complement(this.atLeast(k));
  }

  /** P(N ≥ k). */
  atLeast(k: number): Ends {
    if (k <= 0) return [1, 1];
    const { table } = this;
    return table && k > table.mode ? this.tail(table.right, k - table.mode - 1) : complement(this.below(k));
  }

  /** The least k for which P(N ≥ k) is shown to be at most `tail`, or else the first beyond the table. */
  cutoff(tail: number): number {
    if (!this.table) return Infinity;
    let [low, high] = [0, this.last + 1];
    while (low < high) {
      const middle = Math.floor((low + high) / 2);
      if (this.atLeast(middle)[1] <= tail) high = middle;
      else low = middle + 1;
    }
    return low;
  }

  private tail({ lowerTail, upperTail }: Flank, index: number): Ends {
    const last = upperTail.length - 1;
    return this.share(lowerTail[Math.min(index, last)], upperTail[Math.min(index, last)]);
  }

  private share(lower: number, upper: number): Ends {
    const total = this.table?.total ?? [0, Infinity];
    return [down(lower / total[1]), Math.min(up(upper / total[0]), 1)];
  }
}

/** A tail that lies beyond the mode is below ⅔, so nothing cancels. */
function complement([lower, upper]: Ends): Ends {
  return [down(1 - upper), Math.min(up(1 - lower), 1)];
}
