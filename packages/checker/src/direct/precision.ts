import { bitLength, type Interval } from '@pincer/numeric';
import { isStage, type Stage } from '../reduce/stage.ts';

const FIRST_BITS = 192;
const MAX_BITS = 1 << 15;

/** Roughly the leading bits that the ends of an enclosure share. */
export function knownBits({ isExact, lower, upper }: Interval): number {
  if (isExact) return Infinity;
  const { numerator, denominator } = upper.divide(upper.subtract(lower));
  return bitLength(numerator) - bitLength(denominator);
}

/** To how many bits the coarsest irrational number is known; Infinity if there is none. */
export function precisionOfNumbers(numbers: readonly Interval[]): number {
  return numbers.reduce((bits, number) => Math.min(bits, knownBits(number)), Infinity);
}

export function precisionOf({ problem, horizon }: Stage): number {
  const earlier = horizon?.earlier ?? [];
  return Math.min(
    precisionOfNumbers(problem.numbers),
    isStage(earlier) ? precisionOf(earlier) : precisionOfNumbers(earlier),
  );
}

/** The lengths of floats to try in turn. Longer ones than the model's numbers are known to gain nothing. */
export function floatLengths(precision: number): number[] {
  const lengths = [FIRST_BITS];
  for (let bits = 2 * FIRST_BITS; bits <= Math.min(precision, MAX_BITS); bits *= 2) lengths.push(bits);
  return lengths;
}
