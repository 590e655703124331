import type { Steps } from '@pincer/graph';
import { Rational, type Ends } from '@pincer/numeric';
import type { Bounds, SolveOptions } from '@pincer/solver';
import { widenDown, widenUp } from '../doubles/outward.ts';
import { Mixture } from './mixture.ts';
import type { Point } from './transient.ts';

/** A longer trail would take too much memory, and gives no curve. */
const MOST_STEPS = 2 ** 22;
/** A point leaves out tails that weigh this little beside what it has summed. */
const NEGLIGIBLE = 2 ** -60;

/** One slot's value after each number of jumps, from which its value at any earlier time follows. */
export class Trail {
  private readonly lower: number[];
  private readonly upper: number[];

  constructor(
    private readonly slot: number,
    start: Bounds,
  ) {
    this.lower = [start.lower[slot]];
    this.upper = [start.upper[slot]];
  }

  get request(): SolveOptions['trail'] {
    return this.lower.length > MOST_STEPS ? undefined : { slots: Uint32Array.of(this.slot), every: 1 };
  }

  extend({ lower, upper }: Bounds): void {
    lower.forEach((value) => this.lower.push(value));
    upper.forEach((value) => this.upper.push(value));
  }

  /** `later` holds the values from the last of the trail on, and `mean` is the jumps to expect in the whole time. */
  *points(
    mean: Rational,
    stretches: number,
    isMean: boolean | undefined,
    later: Bounds,
    ceiling: number,
  ): Steps<Point[] | undefined> {
    if (!this.request) return undefined;
    const steps = this.lower.length - 1;
    const points: Point[] = [];
    // The plain sum of the values before the bulk, which rises with the time. In a mean they weigh all but the same.
    let [early, earlyLower, earlyUpper] = [0, 0, 0];
    for (let stretch = 1; stretch <= stretches; stretch++) {
      const share = Rational.of(stretch, stretches);
      const mixture = new Mixture(mean.multiply(share), isMean);
      const { first } = mixture.poisson;
      for (; early < Math.min(first, steps); early++) {
        earlyLower += this.lower[early];
        earlyUpper += this.upper[early];
      }
      const head: Ends = isMean
        ? [
            mixture.weight(Math.max(early - 1, 0))[0] * widenDown(earlyLower, early),
            mixture.weight(0)[1] * widenUp(earlyUpper, early),
          ]
        : [0, mixture.poisson.below(early)[1] * ceiling];
      points.push({ share, value: this.sum(mixture, early, head, later, ceiling) });
      yield;
    }
    return points;
  }

  private sum(mixture: Mixture, from: number, head: Ends, later: Bounds, ceiling: number): Ends {
    const { poisson } = mixture;
    const steps = this.lower.length - 1;
    let [lower, upper] = head;
    let k = from;
    for (; k < steps && k <= poisson.last && poisson.atLeast(k)[1] * ceiling > NEGLIGIBLE * lower; k++) {
      const [least, most] = mixture.weight(k);
      lower += least * this.lower[k];
      upper += most * this.upper[k];
    }
    const [least, most] = mixture.rest(k);
    lower += k === steps ? least * later.lower[this.slot] : 0;
    upper += most * (k === steps ? later.upper[this.slot] : ceiling);
    return [widenDown(lower, k - from + 2), upper <= ceiling ? widenUp(upper, k - from + 2) : ceiling];
  }
}
