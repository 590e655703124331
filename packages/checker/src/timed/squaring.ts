import type { Steps } from '@pincer/graph';
import { bitLength, euler, Interval, Rational, toFloat, type Ends } from '@pincer/numeric';
import { FIRST_STATE, ONE, type Bounds, type Problem } from '@pincer/solver';
import type { Run } from '../run.ts';
import { LongMatrix, longNumber, type LongNumber } from './long-matrix.ts';
import { addWeighted, type Point, type Route, type Transient } from './transient.ts';

/** With one jump to expect, this many or more have a probability below 10⁻³⁰⁶, which a `LongMatrix` may drop. */
const TERMS = 171;
/** After this many squarings no bits are left. */
const MOST_SQUARINGS = 90;
/** Three matrices of this size take 200 MB. */
const MOST_SLOTS = 2048;
/** The operations for one term of a product, and for setting out. */
const COST = { term: 0.3, start: 1e6 };

let weights: { readonly end: LongNumber[]; readonly mean: LongNumber[] } | undefined;

/** The weights of `Mixture` when one jump is to be expected. Those of the mean are the tails of the others. */
function unitWeights(): NonNullable<typeof weights> {
  if (weights) return weights;
  const inverse = Interval.ONE.divide(euler());
  const terms = [Rational.ONE];
  for (let k = 1; k <= TERMS + 30; k++) terms.push(terms[k - 1].divide(Rational.of(k)));
  // All terms after the last sum to less than it.
  const tails = [Interval.between(Rational.ZERO, terms[terms.length - 1])];
  for (let k = terms.length - 1; k > 0; k--) tails.unshift(tails[0].add(Interval.exactly(terms[k])));
  const scaled = (values: Interval[]): LongNumber[] =>
    values.slice(0, TERMS).map((value) => longNumber(value.multiply(inverse)));
  return (weights = { end: scaled(terms.map((term) => Interval.exactly(term))), mean: scaled(tails) });
}

/** Takes the matrix for a time in which one jump is to be expected, and doubles the time by squaring it. */
export class Squaring implements Route {
  readonly cost: number;
  private readonly squarings: number;
  /** The curve has 2 to this power of stretches. */
  private readonly curveLevels: number;

  constructor(
    private readonly run: Run,
    private readonly transient: Transient,
  ) {
    const { part, phase, wish } = transient;
    const jumps = part.fastest.multiply(phase.time).multiply(Rational.of(9, 8)).ceil();
    this.curveLevels = wish.curve ? Math.floor(Math.log2(wish.curve.stretches)) : 0;
    this.squarings = Math.max(bitLength(jumps.numerator), this.curveLevels);
    const products = Math.min(this.squarings, MOST_SQUARINGS) * this.squareCost;
    this.cost = part.slots > MOST_SLOTS ? Infinity : this.seriesCost + products;
  }

  private get squareCost(): number {
    return this.transient.part.slots ** 3 * COST.term;
  }

  private get seriesCost(): number {
    const { part, phase } = this.transient;
    const terms = (part.target.length + 4 * part.slots) * part.slots;
    return COST.start + (phase.isMean ? 2 : 1) * TERMS * terms * COST.term;
  }

  async follow(operations: number): Promise<boolean> {
    const { run } = this;
    const limit = run.work + operations;
    if (run.work + this.seriesCost > limit) return false;
    run.note('iteration');
    return (await run.timed('solve', () => run.drive(this.double(limit)))) ?? false;
  }

  private *double(limit: number): Steps<boolean> {
    const { run, transient, squarings } = this;
    const { part, phase, start, ceiling } = transient;
    const rate = Rational.dyadic(1n, squarings).divide(phase.time);
    const jump = matrixOf(yield* part.uniformised(rate, ceiling));
    if (!jump.isUsable) return true;
    let matrix = yield* series(jump, unitWeights().end);
    let mean = phase.isMean ? (yield* series(jump, unitWeights().mean)).apply(start) : undefined;
    run.work += this.seriesCost;
    const box = transient.box();
    // The matrix and the mean are those of the share 2^−left of the time.
    for (let left = squarings; matrix.isUsable; left--) {
      const now = matrix.apply(start);
      const later = left === 0 ? now : transient.later(now, box && matrix.apply(box));
      const valuesAt = (share: Rational): Bounds =>
        mean ? blend(mean, Rational.dyadic(1n, -left).divide(share), later) : later;
      run.sweeps++;
      transient.tighten(valuesAt(Rational.ONE));
      if (left === this.curveLevels) transient.points = yield* this.pointsBy(matrix, mean);
      if (transient.isEnough || left === 0) {
        transient.points ??= yield* this.pointsOf(valuesAt);
        break;
      }
      if (run.work + this.squareCost > limit) return false;
      mean &&= blend(mean, Rational.of(1, 2), matrix.apply(mean));
      matrix = yield* matrix.times(matrix);
      run.work += this.squareCost;
    }
    return true;
  }

  /** The curve from the matrix and the mean of one stretch. */
  private pointsBy(matrix: LongMatrix, mean?: Bounds): Steps<Point[] | undefined> {
    let values: Bounds | undefined;
    return this.pointsOf((_, stretch) => {
      if (!mean) return (values = matrix.apply(values ?? this.transient.start));
      return (values = values ? blend(mean, Rational.of(1, stretch), matrix.apply(values)) : mean);
    });
  }

  private *pointsOf(valuesAt: (share: Rational, stretch: number) => Bounds): Steps<Point[] | undefined> {
    const { curve } = this.transient.wish;
    if (!curve) return undefined;
    const points: Point[] = [];
    for (let stretch = 1; stretch <= 2 ** this.curveLevels; stretch++) {
      const share = Rational.of(stretch, 2 ** this.curveLevels);
      const { lower, upper } = valuesAt(share, stretch);
      points.push({ share, value: [lower[curve.slot], upper[curve.slot]] });
      yield;
    }
    return points;
  }
}

/** share · first + (1 − share) · second. */
function blend(first: Bounds, share: Rational, second: Bounds): Bounds {
  const ends = (value: Rational): Ends => [toFloat(value, 'down'), toFloat(value, 'up')];
  return addWeighted(addWeighted(undefined, ends(share), first), ends(Rational.ONE.subtract(share)), second);
}

function matrixOf({ branchStart, target, weight, numbers }: Problem): LongMatrix {
  const rows = branchStart.length - 1;
  const matrix = new LongMatrix(FIRST_STATE + rows);
  matrix.set(ONE, ONE, longNumber(Interval.ONE));
  const long = numbers.map(longNumber);
  for (let row = 0; row < rows; row++) {
    // Several branches may lead to one constant, or outside.
    const sums = new Map<number, Interval>();
    for (let branch = branchStart[row]; branch < branchStart[row + 1]; branch++) {
      const [column, index] = [target[branch], weight[branch]];
      const sum = sums.get(column)?.add(numbers[index]);
      sums.set(column, sum ?? numbers[index]);
      matrix.set(FIRST_STATE + row, column, sum ? longNumber(sum) : long[index]);
    }
  }
  return matrix;
}

/** Σ weights[k] · jump^k, by Horner's rule. */
function* series(jump: LongMatrix, weights: readonly LongNumber[]): Steps<LongMatrix> {
  let sum = new LongMatrix(jump.size);
  for (let k = weights.length - 1; k >= 0; k--) sum = yield* jump.times(sum, weights[k]);
  return sum;
}
