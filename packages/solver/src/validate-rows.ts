import { Interval, toFloat, type Rational } from '@pincer/numeric';
import { FIRST_STATE, REWARD, type Bounds, type Problem } from './problem.ts';

/** The sums are taken in floats, so this finds only gross faults; no bound rests on it. */
const SUM_SLACK = 1e-6;
/** Far more than any enclosure of a probability reaches, yet finite in every precision. */
const GREATEST_PROBABILITY = 2 ** 64;
/** Many short calls get compiled sooner and better than one long one. */
const BATCH_STATES = 512;

/**
 * An engine's quicker way to tell that `faultInRows` would find nothing, in which case it has marked the numbers
 * that are `used`. The weights are rough, and NaN for a number that is no weight.
 */
export type Screen = (problem: Problem, weights: Bounds, used: Uint8Array) => boolean;

function approximate(value: Rational): number {
  const [numerator, denominator] = [Number(value.numerator), Number(value.denominator)];
  return Number.isFinite(numerator + denominator) ? numerator / denominator : toFloat(value, 'nearest');
}

/** The two ends of each number, roughly; NaN for one that is no weight, which is a fault only if it is used. */
function approximateWeights(numbers: readonly Interval[]): Bounds {
  const lower = new Float64Array(numbers.length).fill(NaN);
  const upper = lower.slice();
  numbers.forEach((number, index) => {
    if (!(number instanceof Interval)) return;
    if (number.lower.sign < 0 || number.upper.sign <= 0 || !number.upper.isFinite) return;
    if (!number.isExact && number.lower.compare(number.upper) > 0) return;
    lower[index] = approximate(number.lower);
    upper[index] = number.isExact ? lower[index] : approximate(number.upper);
  });
  return { lower, upper };
}

function faultInStarts(name: string, starts: Uint32Array, from: number): string | undefined {
  let index = from + 1;
  while (index < starts.length && starts[index] > starts[index - 1]) index++;
  return index < starts.length ? `${name} does not rise at ${index}` : undefined;
}

function faultAt(branch: number, fault: string): string {
  return `branch ${branch} ${fault}`;
}

/** Branches of cost 0 must lead to slots before `solved`, or before their own if that is 0. */
function faultInSlots(
  { choiceStart, branchStart, target, weight, epochs }: Problem,
  { lower, upper }: Bounds,
  used: Uint8Array,
  from: number,
  to: number,
  solved: number,
): string | undefined {
  const cost = epochs?.cost;
  let choice = choiceStart[from];
  let branch = branchStart[choice];
  for (let slot = from; slot < to; slot++) {
    const limit = solved > 0 ? solved : slot;
    for (const lastChoice = choiceStart[slot + 1]; choice < lastChoice; choice++) {
      let least = 0;
      let most = 0;
      for (const end = branchStart[choice + 1]; branch < end; branch++) {
        const next = target[branch];
        const number = weight[branch];
        if (cost !== undefined && cost[branch] > 0) {
          if (next < FIRST_STATE || next >= choiceStart.length - 1)
            return faultAt(branch, 'has a cost but leads to no state');
        } else if (next >= limit) {
          return faultAt(branch, 'leads to a slot that is not solved in time');
        }
        if (number >= lower.length || !(lower[number] >= 0))
          return faultAt(branch, 'has a weight that is not a positive finite number');
        used[number] = 1;
        if (next === REWARD) continue;
        least += lower[number];
        most += upper[number];
      }
      if (least > 1 + SUM_SLACK || most < 1 - SUM_SLACK || most > GREATEST_PROBABILITY)
        return faultAt(branchStart[choice], 'starts a choice whose probabilities do not sum to 1');
    }
  }
  return undefined;
}

/** The first fault in the rows of a problem whose arrays fit together. If none, the numbers `used` are marked. */
export function faultInRows(problem: Problem, used: Uint8Array, screen?: Screen): string | undefined {
  const { choiceStart, branchStart, componentStart, cyclic } = problem;
  const weights = approximateWeights(problem.numbers);
  if (screen?.(problem, weights, used)) return undefined;
  const disorder =
    faultInStarts('branchStart', branchStart, 0) ??
    faultInStarts('choiceStart', choiceStart, FIRST_STATE) ??
    faultInStarts('componentStart', componentStart, 0);
  if (disorder) return disorder;
  for (let component = 0; component < cyclic.length; component++) {
    const end = componentStart[component + 1];
    const solved = cyclic[component] ? end : 0;
    for (let from = componentStart[component]; from < end; from += BATCH_STATES) {
      const fault = faultInSlots(problem, weights, used, from, Math.min(end, from + BATCH_STATES), solved);
      if (fault) return fault;
    }
  }
  return undefined;
}
