import { toFloat } from '@pincer/numeric';
import { FIRST_STATE, ONE, REWARD, type Bounds, type Problem } from '@pincer/solver';
import { slotCount } from '../reduce/stage.ts';

/** Far above all that underflow can lose in a sum, and a normal number itself. */
const TINY = 1e-300;

/**
 * An upper bound on a sum of `terms` non-negative products that was computed with rounding to nearest. Each term
 * went through at most `terms` roundings and takes two more here, each of which loses a factor of at most
 * 1 − 2⁻⁵³; every one is paid back twice over.
 */
export function widenUp(sum: number, terms: number): number {
  return sum * (1 + (terms + 2) * Number.EPSILON) + TINY;
}

/** The mirror image of `widenUp`. A sum that overflowed had reached the largest double before. */
export function widenDown(sum: number, terms: number): number {
  return Math.max(Math.min(sum, Number.MAX_VALUE) * (1 - (terms + 2) * Number.EPSILON) - TINY, 0);
}

/** The numbers of a problem, rounded outwards. */
export function roundedNumbers({ numbers }: Pick<Problem, 'numbers'>): Bounds {
  return {
    lower: Float64Array.from(numbers, ({ lower }) => toFloat(lower, 'down')),
    upper: Float64Array.from(numbers, ({ upper }) => toFloat(upper, 'up')),
  };
}

/** What is known before any iteration. */
export function trivialBounds(problem: Problem): Bounds {
  const lower = new Float64Array(slotCount(problem));
  const upper = new Float64Array(lower.length).fill(problem.ceiling, FIRST_STATE);
  lower[ONE] = lower[REWARD] = upper[ONE] = upper[REWARD] = 1;
  return { lower, upper };
}

/** The sum of one choice, rounded to nearest. A weight or value of 0 adds nothing, even against infinity. */
export function choiceSum(
  problem: Problem,
  choice: number,
  weights: Float64Array,
  values: Float64Array,
): number {
  const { branchStart, target, weight } = problem;
  let sum = 0;
  for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
    sum += weights[weight[branch]] * values[target[branch]] || 0;
  }
  return sum;
}

/** One sound sweep over some slots, to carry what is known of their successors through them. */
export function sweepOutwards(
  problem: Problem,
  weights: Bounds,
  bounds: Bounds,
  from: number,
  to: number,
): void {
  const { choiceStart, branchStart } = problem;
  const best = problem.optimum === 'max' ? Math.max : Math.min;
  for (let slot = from; slot < to; slot++) {
    let lower = problem.optimum === 'max' ? 0 : Infinity;
    let upper = lower;
    for (let choice = choiceStart[slot]; choice < choiceStart[slot + 1]; choice++) {
      const terms = branchStart[choice + 1] - branchStart[choice];
      lower = best(lower, widenDown(choiceSum(problem, choice, weights.lower, bounds.lower), terms));
      upper = best(upper, widenUp(choiceSum(problem, choice, weights.upper, bounds.upper), terms));
    }
    bounds.lower[slot] = Math.max(bounds.lower[slot], lower);
    bounds.upper[slot] = Math.min(bounds.upper[slot], upper);
  }
}

/**
 * The position among a slot's choices of the one that looks best. A maximum goes by the lower bounds and a
 * minimum by the upper, since those are the bounds that such a strategy is then sure to achieve.
 */
export function greedyChoice(problem: Problem, slot: number, weights: Bounds, bounds: Bounds): number {
  const [first, end] = [problem.choiceStart[slot], problem.choiceStart[slot + 1]];
  const side = problem.optimum === 'max' ? 'lower' : 'upper';
  let best = first;
  let bestScore = -Infinity;
  for (let choice = first; choice < end && end - first > 1; choice++) {
    const sum = choiceSum(problem, choice, weights[side], bounds[side]);
    const score = side === 'lower' ? sum : -sum;
    if (score > bestScore) [best, bestScore] = [choice, score];
  }
  return best - first;
}
