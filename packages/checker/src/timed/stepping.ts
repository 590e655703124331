import { BinaryFloats, Rational, toFloat } from '@pincer/numeric';
import { AUTO, FIRST_STATE, type Bounds, type Problem, type Series, type Solution } from '@pincer/solver';
import { COST } from '../budget.ts';
import { widenUp } from '../doubles/outward.ts';
import type { Run } from '../run.ts';
import { Mixture } from './mixture.ts';
import { Trail } from './trail.ts';
import { addWeighted, isWithin, type Route, type Transient } from './transient.ts';

/** The rate is this far above the greatest, so that no chain is periodic, and short, so that fractions stay so. */
const HEADROOM = Rational.of(65, 64);
const SHORT = new BinaryFloats(8, 'up');
/** With fewer jumps to expect, dividing by their number could underflow. */
const LEAST_MEAN = Rational.of(1, 16);
/** The engine gets the steps in chunks that double, as a call costs as much as a few dozen steps. */
const CHUNK = { least: 128, most: 2 ** 20 };
/** What a step costs beside its branches, and what a call costs for each distinct weight, in operations. */
const OVERHEAD = { step: 10, number: 1000 };
/** The box is followed for up to this share of the steps. */
const BOX_SHARE = 1 / 16;
/** The share of the width that is left to the terms not summed. */
const TAIL_SHARE = 1 / 8;
/** The first halt beyond the bulk is where the tail is this share of ε, which does for all but small values. */
const FIRST_TAIL = 2 ** -20;

/** About the operations of uniformisation with so many jumps to expect. */
export function steppingCost(branches: number, mean: number): number {
  return (mean + 6 * Math.sqrt(mean) + 10) * stepCost(branches);
}

export function stepCost(branches: number): number {
  return branches * COST.engineBranch + OVERHEAD.step;
}

/** Uniformisation on the engine: the values after each number of jumps, weighted by its probability. */
export class Stepping implements Route {
  readonly cost: number;
  private readonly rate: Rational;
  private readonly mean: Rational;
  private readonly stepCost: number;
  /** 1 for each branch that reads the step before. */
  private lag?: Uint32Array;

  constructor(
    private readonly run: Run,
    private readonly transient: Transient,
  ) {
    const { part, phase } = transient;
    const least = part.fastest.multiply(HEADROOM).max(LEAST_MEAN.divide(phase.time));
    this.rate = SHORT.toRational(SHORT.fromRational(least));
    this.mean = this.rate.multiply(phase.time);
    this.stepCost = stepCost(part.target.length);
    this.cost = steppingCost(part.target.length, toFloat(this.mean, 'up'));
  }

  async follow(operations: number): Promise<boolean> {
    const { run, transient } = this;
    const { part, phase, wish, ceiling } = transient;
    const problem = await run.timed('preprocess', () => run.drive(part.uniformised(this.rate, ceiling)));
    if (!problem) return false;
    const mixture = new Mixture(this.mean, phase.isMean);
    const { poisson } = mixture;
    const trail = wish.curve && new Trail(wish.curve.slot, transient.start);
    const leastChunk = Math.max(CHUNK.least, (OVERHEAD.number * problem.numbers.length) / this.stepCost);
    const limit = run.work + operations;
    let tail = Math.min(Math.max(wish.tolerance.epsilon, Number.EPSILON), 1) * FIRST_TAIL;
    // `now` holds the values after `steps` jumps, and `sum` the terms of all fewer.
    let [steps, now] = [0, transient.start];
    let sum: Bounds | undefined;
    let box = poisson.mean[0] * BOX_SHARE >= leastChunk ? transient.box() : undefined;
    let later = transient.later(now);
    let isOver = false;
    while (!isOver) {
      while (poisson.cutoff(tail) <= steps) tail *= tail;
      const chunk = Math.min(Math.max(steps, leastChunk), CHUNK.most);
      const toGo = poisson.cutoff(tail) - steps;
      const count = Math.floor(
        Math.min(toGo < 1.5 * chunk ? toGo : chunk, (limit - run.work) / this.stepCost),
      );
      if (count < 1) break;
      const solution = await this.advance(
        problem,
        now,
        count,
        seriesOf(mixture, steps, count, ceiling),
        trail,
      );
      if (!solution.sum) break;
      [steps, now] = [steps + count, solution.bounds];
      sum = sum ? addWeighted(sum, [1, 1], solution.sum) : solution.sum;
      if (box && steps <= poisson.mean[0] * BOX_SHARE) box = (await this.advance(problem, box, count)).bounds;
      later = transient.later(now, box);
      const rest = mixture.rest(steps);
      transient.tighten(addWeighted(sum, rest, later));
      isOver = transient.isEnough || steps > poisson.last || this.isSpent(rest[1], now, later);
    }
    if (trail && wish.curve && isOver) {
      const points = trail.points(this.mean, wish.curve.stretches, phase.isMean, later, ceiling);
      transient.points = await run.timed('solve', () => run.drive(points));
    }
    return isOver;
  }

  /** Whether more steps would gain nothing: the rest weighs too little, or is known about as well as its first term. */
  private isSpent(rest: number, now: Bounds, later: Bounds): boolean {
    const { known, wish } = this.transient;
    return wish.watched.every((slot) => {
      const [own, open] = [now.upper[slot] - now.lower[slot], later.upper[slot] - later.lower[slot]];
      return (
        isWithin((rest * open) / TAIL_SHARE, known.upper[slot], wish.tolerance) ||
        rest * open <= Number.EPSILON * known.upper[slot] ||
        (open <= 4 * own && !isWithin(rest * own, known.upper[slot], wish.tolerance))
      );
    });
  }

  private async advance(
    problem: Problem,
    from: Bounds,
    count: number,
    series?: Series,
    trail?: Trail,
  ): Promise<Solution> {
    const { run } = this;
    const cost = (this.lag ??= lagsOf(problem));
    const none = new Uint32Array(0);
    run.note('iteration');
    const solution = await run.timed('solve', () =>
      run.environment.solver.solve(
        { ...problem, epochs: { count, cost, before: [from], series } },
        {
          variant: AUTO,
          goal: { kind: 'width', epsilon: 0, absolute: false },
          watched: none,
          traced: none,
          trail: trail?.request,
          threads: run.settings.threads,
        },
        undefined,
        run.signal,
      ),
    );
    run.sweeps += solution.sweeps;
    run.work += count * this.stepCost;
    if (solution.trail) trail?.extend(solution.trail);
    return solution;
  }
}

function lagsOf({ target }: Problem): Uint32Array {
  const lag = new Uint32Array(target.length);
  for (let branch = 0; branch < lag.length; branch++) lag[branch] = target[branch] < FIRST_STATE ? 0 : 1;
  return lag;
}

/** The terms of `count` numbers of jumps from `from` on. The left tail is bounded as a whole, which saves time. */
function seriesOf(mixture: Mixture, from: number, count: number, ceiling: number): Series {
  const weights = { lower: new Float64Array(count + 1), upper: new Float64Array(count + 1) };
  const first = mixture.isMean ? 0 : mixture.poisson.first;
  for (let k = Math.max(from, first); k < from + count; k++)
    [weights.lower[k - from], weights.upper[k - from]] = mixture.weight(k);
  const rest = from === 0 && first > 0 ? widenUp(mixture.poisson.below(first)[1] * ceiling, 1) : 0;
  return { weights, rest };
}
