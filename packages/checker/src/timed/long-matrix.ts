import type { Steps } from '@pincer/graph';
import { Rational, toFloat, type Interval } from '@pincer/numeric';
import type { Bounds } from '@pincer/solver';
import { widenDown, widenUp } from '../doubles/outward.ts';

/** The square of the unit roundoff. */
const ROUNDOFF = 2 ** -106;
/** Smaller entries are dropped. Twice as much covers what underflow loses in an entry as well. */
const LEAST_ENTRY = 1e-301;
/** The analysis of errors holds while the relative one is below this. */
const GREATEST_ERROR = 2 ** -6;
const SPLITTER = 2 ** 27 + 1;

/** A non-negative number as the sum of two doubles, to within a relative error or `LEAST_ENTRY`. */
export interface LongNumber {
  readonly high: number;
  readonly low: number;
  readonly error: number;
}

export function longNumber({ lower, upper, isExact }: Interval): LongNumber {
  if (toFloat(upper, 'up') < LEAST_ENTRY) return { high: 0, low: 0, error: 0 };
  const high = toFloat(lower, 'nearest');
  const low = toFloat(lower.subtract(Rational.fromNumber(high)), 'nearest');
  const width = isExact ? 0 : lower.sign > 0 ? toFloat(upper.subtract(lower).divide(lower), 'up') : Infinity;
  return { high, low, error: 2 * (ROUNDOFF + width) };
}

/**
 * A square matrix whose entries are not negative and whose rows sum to at most 1, in about 106 bits. Each entry is the
 * true one times a factor within 1 ± `relative`, plus an error; the magnitudes of these errors sum to at most
 * `absolute` in any row.
 */
export class LongMatrix {
  private readonly high: Float64Array;
  private readonly low: Float64Array;
  private relative = 0;
  private absolute: number;

  /** The zero matrix, or any whose entries are all below `LEAST_ENTRY`. */
  constructor(readonly size: number) {
    this.high = new Float64Array(size * size);
    this.low = new Float64Array(size * size);
    this.absolute = 4 * size * LEAST_ENTRY;
  }

  /** Whether the errors are small enough for a product with it to mean anything. */
  get isUsable(): boolean {
    return this.relative < GREATEST_ERROR;
  }

  set(row: number, column: number, { high, low, error }: LongNumber): void {
    this.high[row * this.size + column] = high;
    this.low[row * this.size + column] = low;
    this.relative = Math.max(this.relative, error);
  }

  /** This times the other, plus a multiple of the identity. It skips the zeros of this one. */
  *times(other: LongMatrix, diagonal: LongNumber = { high: 0, low: 0, error: 0 }): Steps<LongMatrix> {
    const { size } = this;
    const product = new LongMatrix(size);
    const heads = other.high.map(head);
    let terms = 0;
    for (let row = 0; row < size; row++) {
      product.set(row, row, diagonal);
      terms = Math.max(terms, this.multiplyRow(row, other, heads, product));
      if (row % 8 === 7) yield;
    }
    // A sum of n products loses less than (n + 5)² roundoffs, and a product of factors 1 + x is below 1 + Σx + (Σx)².
    const errors = this.relative + other.relative + diagonal.error + 2 * (terms + 5) ** 2 * ROUNDOFF;
    product.relative = widenUp(errors * (1 + errors), 8);
    product.absolute += 1.1 * (this.absolute + other.absolute);
    return product;
  }

  /** Bounds on the true matrix times any vector within the bounds. */
  apply(vector: Bounds): Bounds {
    const { size, high, relative, absolute } = this;
    const [lower, upper] = [new Float64Array(size), new Float64Array(size)];
    const stray = widenUp(absolute * vector.upper.reduce((most, value) => Math.max(most, value)), 1);
    for (let row = 0; row < size; row++) {
      let [least, most, terms] = [0, 0, 0];
      for (let column = 0; column < size; column++) {
        const entry = high[row * size + column];
        if (entry === 0) continue;
        least += entry * vector.lower[column];
        most += entry * vector.upper[column];
        terms++;
      }
      // Leaving out the low part is one more rounding.
      lower[row] = widenDown((widenDown(least, terms + 1) - stray) * (1 - relative), 3);
      upper[row] = widenUp((widenUp(most, terms + 1) + stray) / (1 - relative), 3);
    }
    return { lower, upper };
  }

  /** Adds a row of the product to `into`, and returns how many terms its entries have. */
  private multiplyRow(row: number, other: LongMatrix, heads: Float64Array, into: LongMatrix): number {
    const { size } = this;
    const { high, low } = into;
    const [otherHigh, otherLow] = [other.high, other.low];
    const [first, end] = [row * size, (row + 1) * size];
    let terms = 0;
    for (let middle = 0; middle < size; middle++) {
      const a = this.high[first + middle];
      if (a === 0) continue;
      const aLow = this.low[first + middle];
      const aHead = head(a);
      const aTail = a - aHead;
      terms++;
      for (let at = first, from = middle * size; at < end; at++, from++) {
        // The product and the sum of the high parts are split exactly into a double and its error (Dekker, Knuth).
        const b = otherHigh[from];
        const bHead = heads[from];
        const bTail = b - bHead;
        const term = a * b;
        const termError = aHead * bHead - term + aHead * bTail + aTail * bHead + aTail * bTail;
        const before = high[at];
        const sum = before + term;
        const added = sum - before;
        high[at] = sum;
        low[at] += before - (sum - added) + (term - added) + (termError + (a * otherLow[from] + aLow * b));
      }
    }
    for (let at = first; at < end; at++) {
      const sum = high[at] + low[at];
      low[at] = sum < LEAST_ENTRY ? 0 : low[at] - (sum - high[at]);
      high[at] = sum < LEAST_ENTRY ? 0 : sum;
    }
    return terms;
  }
}

/** The leading 26 bits, which leave at most 26 (Veltkamp). */
function head(value: number): number {
  const scaled = SPLITTER * value;
  return scaled - (scaled - value);
}
