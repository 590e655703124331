import { toFloat, type Interval, type Rational } from '@pincer/numeric';
import type { Bounds } from './problem.ts';

/** 2^27 + 1, which splits a double into halves whose products are exact (Veltkamp). */
const SPLITTER = 134217729;
/** A positive normal double times this, rounded to nearest, is the double before it. Dividing gives the next. */
const JUST_BELOW_ONE = 1 - Number.EPSILON / 2;
const LEAST_NORMAL = 2.2250738585072014e-308;

/** Has the sign of top − quotient · bottom, for integers below 2^53 and their rounded quotient. */
function remainderOf(top: number, bottom: number, quotient: number): number {
  const product = quotient * bottom;
  const a = quotient * SPLITTER - (quotient * SPLITTER - quotient);
  const b = bottom * SPLITTER - (bottom * SPLITTER - bottom);
  const error = a * b - product + a * (bottom - b) + (quotient - a) * b + (quotient - a) * (bottom - b);
  // The error of the product is exact (Dekker), and so is the first difference (Sterbenz).
  return top - product - error;
}

function isDyadic({ denominator }: Rational): boolean {
  return (denominator & (denominator - 1n)) === 0n;
}

/** Stores the doubles next to a positive number on either side: those of `toFloat`, mostly without big integers. */
export function setEnclosing({ lower, upper }: Bounds, index: number, number: Interval): void {
  const value = number.lower;
  const top = Number(value.numerator);
  const bottom = Number(value.denominator);
  if (number.isExact && Number.isSafeInteger(top) && Number.isSafeInteger(bottom)) {
    const quotient = top / bottom;
    const remainder = remainderOf(top, bottom, quotient);
    lower[index] = remainder < 0 ? quotient * JUST_BELOW_ONE : quotient;
    upper[index] = remainder > 0 ? quotient / JUST_BELOW_ONE : quotient;
    return;
  }
  const below = (lower[index] = toFloat(value, 'down'));
  const isBetweenNormals = number.isExact && below >= LEAST_NORMAL && !isDyadic(value);
  upper[index] = isBetweenNormals ? below / JUST_BELOW_ONE : toFloat(number.upper, 'up');
}
