import { Poisson, type Ends, type Rational } from '@pincer/numeric';
import { widenDown, widenUp } from '../doubles/outward.ts';

/**
 * How many jumps a uniformised chain has made: at the end of a time, or for a mean at a uniformly random moment of it.
 * With N for the jumps by the end, the latter is k with the probability P(N > k) / E(N).
 */
export class Mixture {
  readonly poisson: Poisson;

  constructor(
    mean: Rational,
    readonly isMean = false,
  ) {
    this.poisson = new Poisson(mean);
  }

  /** The probability of k jumps. */
  weight(k: number): Ends {
    const { poisson } = this;
    if (!this.isMean) return poisson.exactly(k);
    const [lower, upper] = poisson.atLeast(k + 1);
    return [widenDown(lower / poisson.mean[1], 1), Math.min(widenUp(upper / poisson.mean[0], 1), 1)];
  }

  /** The probability of k jumps or more. For a mean it is P(N ≥ k) − P(N > k) · k / E(N). */
  rest(k: number): Ends {
    const [lower, upper] = this.poisson.atLeast(k);
    if (!this.isMean) return [lower, upper];
    const [least, most] = this.weight(k);
    return [widenDown(lower - widenUp(k * most, 1), 1), widenUp(upper - widenDown(k * least, 1), 1)];
  }
}
