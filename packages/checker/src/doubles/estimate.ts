import { FIRST_STATE, type Bounds, type Problem } from '@pincer/solver';
import { COST, type Budget } from '../budget.ts';
import { branchesBetween } from '../reduce/stage.ts';
import { choiceSum, roundedNumbers, trivialBounds } from './outward.ts';

/** A component gets this many sweeps for each of its states, up to a limit. */
const SWEEPS = { aState: 20, most: 4000 };
const SETTLED = 1 + 1e-12;

/**
 * Plain value iteration from 0, for a short while. The result proves nothing: it only suggests a strategy, and the
 * same one on every engine. It has the form of bounds whose two sides are alike.
 */
export function* estimateValues(problem: Problem, budget: Budget): Generator<void, Bounds> {
  const { choiceStart, componentStart, cyclic, optimum } = problem;
  const weights = roundedNumbers(problem).lower;
  const values = trivialBounds(problem).lower;
  const sweep = (from: number, to: number): boolean => {
    let hasMoved = false;
    for (let slot = from; slot < to; slot++) {
      let best = choiceSum(problem, choiceStart[slot], weights, values);
      for (let choice = choiceStart[slot] + 1; choice < choiceStart[slot + 1]; choice++)
        best = Math[optimum](best, choiceSum(problem, choice, weights, values));
      hasMoved ||= best > values[slot] * SETTLED;
      values[slot] = best;
    }
    budget.spend((branchesBetween(problem, from, to) * COST.branch) / 2);
    return hasMoved;
  };
  const hasChoices = choiceStart[values.length] > values.length - FIRST_STATE;
  const last = hasChoices ? cyclic.lastIndexOf(1) : -1;
  for (let component = 0; component <= last; component++) {
    const [from, to] = [componentStart[component], componentStart[component + 1]];
    let left = cyclic[component] ? Math.min(SWEEPS.aState * (to - from), SWEEPS.most) : 1;
    while (left-- > 0 && sweep(from, to)) yield;
  }
  return { lower: values, upper: values };
}
