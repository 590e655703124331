import { Rational, roundTo, toDecimal, toFloat, type Interval, type Precision } from '@pincer/numeric';
import { HALF } from './parameters.ts';

/** How many floats are drawn on each side of the one below the true value. */
const REACH = 3;
/** Less than the gap between any two floats near ½. */
const NUDGE = Rational.dyadic(1n, -100);

/** Positions are in units of the gap between floats above ½, from the float at or below the true value. */
export interface NumberLine {
  readonly gap: string;
  readonly floats: readonly { readonly at: number; readonly name?: string }[];
  readonly truth: number;
  readonly intervals: readonly { readonly from: number; readonly to: number; readonly holdsTruth: boolean }[];
}

export function numberLine(
  precision: Precision,
  truth: Rational,
  intervals: readonly Interval[],
): NumberLine {
  const next = (float: Rational): Rational => roundTo(float.add(NUDGE), precision, 'up');
  const origin = roundTo(truth, precision, 'down');
  const gap = next(HALF).subtract(HALF);
  const positionOf = (value: Rational): number => toFloat(value.subtract(origin).divide(gap), 'nearest');

  const floats = [];
  const first = origin.subtract(gap.multiply(Rational.of(REACH)));
  for (let float = first; positionOf(float) <= REACH + 1; float = next(float)) {
    const name = float.equals(HALF)
      ? '½'
      : float.equals(origin)
        ? `≈ ½ + ${toDecimal(float.subtract(HALF), 'nearest', 2)}`
        : undefined;
    floats.push({ at: positionOf(float), name });
  }
  return {
    gap: toDecimal(gap, 'nearest', 2),
    floats,
    truth: positionOf(truth),
    intervals: intervals.map((interval) => ({
      from: positionOf(interval.lower),
      to: positionOf(interval.upper),
      holdsTruth: interval.contains(truth),
    })),
  };
}
