import type { Analysis } from '@pincer/checker';
import { Interval, Rational } from '@pincer/numeric';
import type { Rounding, Side, UpdateSteps } from '@pincer/solver';

/** The rounding that adds most to the difference between an update and the same update in exact arithmetic. */
export interface Decisive {
  readonly operation: 'weight' | 'product' | 'sum' | 'stored';
  readonly rounding: Rounding;
  /**
   * What rounding costs. Exact arithmetic would have put the bound `below`, `at` or `above` the threshold, where it
   * compares otherwise. Or the bound stays in a `stall`, where exact arithmetic would have tightened it.
   */
  readonly consequence?: 'below' | 'at' | 'above' | 'stall';
}

function errorOf({ exact, rounded }: Rounding): Rational {
  return exact.equals(rounded) ? Rational.ZERO : rounded.subtract(exact);
}

/** `old` is the state's interval before the sweep. Undefined if the update is exact, or infinite. */
export function decisiveRounding(
  steps: UpdateSteps,
  side: Side,
  old: Interval,
  threshold: Analysis['threshold'],
): Decisive | undefined {
  const { branches } = steps.choices[steps.best];
  if (!steps.stored.rounded.isFinite || branches.some(({ value }) => !value.isFinite)) return undefined;
  // The result's error is the sum of these effects.
  const candidates = [
    ...branches.flatMap(({ weight, value, product, sum }) => [
      { operation: 'weight' as const, rounding: weight, effect: errorOf(weight).multiply(value) },
      { operation: 'product' as const, rounding: product, effect: errorOf(product) },
      { operation: 'sum' as const, rounding: sum, effect: errorOf(sum) },
    ]),
    { operation: 'stored' as const, rounding: steps.stored, effect: errorOf(steps.stored) },
  ];
  const error = candidates.reduce((total, { effect }) => total.add(effect), Rational.ZERO);
  if (error.sign === 0) return undefined;
  const greatest = candidates.reduce((most, other) =>
    other.effect.compare(most.effect) === error.sign ? other : most,
  );

  const exact = steps.stored.rounded.subtract(error).min(old.upper).max(old.lower);
  const holds = (value: Rational) =>
    threshold && Interval.exactly(value).satisfies(threshold.relation, Interval.exactly(threshold.value));
  if (threshold && holds(exact) !== holds(steps.result))
    return {
      ...greatest,
      consequence: (['below', 'at', 'above'] as const)[exact.compare(threshold.value) + 1],
    };
  const isStuck = steps.result.equals(old[side]) && !exact.equals(old[side]);
  return isStuck ? { ...greatest, consequence: 'stall' } : greatest;
}
