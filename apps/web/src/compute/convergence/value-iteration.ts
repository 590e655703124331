import { FIRST_STATE, ONE, REWARD, type Problem } from '@pincer/solver';
import { toFloat } from '@pincer/numeric';

/**
 * Classic value iteration: from 0, in ordinary doubles, until no value moves by more than ε in a sweep. That says
 * nothing of the distance to the solution, so it is unsound. It yields the values of all slots before the first
 * sweep and after each.
 */
export function* valueIteration(
  problem: Problem,
  { epsilon, absolute }: { readonly epsilon: number; readonly absolute: boolean },
): Generator<Float64Array> {
  const { choiceStart, branchStart, target, weight, optimum } = problem;
  const weights = Float64Array.from(problem.numbers, ({ lower }) => toFloat(lower, 'nearest'));
  const better = optimum === 'max' ? Math.max : Math.min;
  const values = new Float64Array(choiceStart.length - 1);
  values[ONE] = values[REWARD] = 1;
  yield values;
  for (let hasMoved = true; hasMoved;) {
    hasMoved = false;
    for (let slot = FIRST_STATE; slot < values.length; slot++) {
      let best = optimum === 'max' ? 0 : Infinity;
      for (let choice = choiceStart[slot]; choice < choiceStart[slot + 1]; choice++) {
        let sum = 0;
        for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
          sum += weights[weight[branch]] * values[target[branch]];
        }
        best = better(best, sum);
      }
      hasMoved ||= best - values[slot] > (absolute ? epsilon : epsilon * best);
      values[slot] = best;
    }
    yield values;
  }
}
