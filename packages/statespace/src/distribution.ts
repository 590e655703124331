import { InputError, type Command } from '@pincer/language';
import { Interval, Rational, toDecimal } from '@pincer/numeric';
import { describeValue } from './layout.ts';
import type { NumberTable } from './number-table.ts';

const TOLERATED = Interval.between(Rational.of(99_999, 100_000), Rational.of(100_001, 100_000));

/** A sum that has no short exact form and is near to 1 is shown by how much it is off. */
function describeSum(total: Interval): string {
  const text = describeValue(total);
  const off = total.lower.subtract(Rational.ONE);
  if (!text.startsWith('about') || !TOLERATED.contains(total.lower)) return text;
  const amount = toDecimal(off.abs(), 'nearest', 3);
  const isExact = total.isExact && Rational.parse(amount)?.equals(off.abs());
  return `${isExact ? '' : 'about '}1 ${off.sign < 0 ? '-' : '+'} ${amount}`;
}

/**
 * Checks that a command's weights are a distribution, and rescales them exactly if they nearly are.
 * Returns a complaint if they were rescaled.
 */
export function normalise(
  table: NumberTable,
  command: Command,
  weights: number[],
  strict: boolean,
): string | undefined {
  for (let index = 0; index < weights.length; index++) {
    const sign = table.signs[weights[index]];
    if (sign >= 0) continue;
    const cause =
      sign < 0 ? `is negative: ${describeValue(table.values[weights[index]])}` : 'cannot be told from zero';
    throw InputError.of(
      'distribution',
      `this probability ${cause}`,
      command.destinations[index].probability.at,
      { isImprecise: Number.isNaN(sign) },
    );
  }
  return rescale(table, weights, strict, 'this command', (complaint) => {
    const advice = weights.every((weight) => weight === 1)
      ? "; give each branch its probability, as in 0.5 : (x'=1) + 0.5 : (x'=2), or join assignments by '&'"
      : '';
    return InputError.of('distribution', complaint + advice, command.at);
  });
}

/** The same for any weights that are not negative. */
export function rescale(
  table: NumberTable,
  weights: number[],
  strict: boolean,
  owner: string,
  refusal: (complaint: string) => InputError,
): string | undefined {
  let sum = 0;
  for (let index = 0; index < weights.length; index++) sum = table.sum(sum, weights[index]);
  if (sum === 1) return undefined;

  const total = table.values[sum];
  // An enclosure of 1 may be exactly 1. Dividing by it encloses the right weights whether it is or not.
  const complaint = total.contains(Rational.ONE)
    ? undefined
    : `the probabilities of ${owner} sum to ${describeSum(total)}, not 1`;
  if (complaint && (strict || !TOLERATED.contains(total.lower) || !TOLERATED.contains(total.upper)))
    throw refusal(complaint);
  for (let index = 0; index < weights.length; index++) weights[index] = table.quotient(weights[index], sum);
  return complaint;
}

/** Whether a number is surely 0, or surely positive and finite. */
export function isRate(table: NumberTable, rate: number): boolean {
  return table.signs[rate] >= 0 && table.values[rate].upper.isFinite;
}

/** Refuses a number that is no rate. It is the command's own, or that of the first destination with this weight. */
export function refuseRate(table: NumberTable, command: Command, weights: number[], rate: number): never {
  const sign = table.signs[rate];
  const cause = Number.isNaN(sign)
    ? 'cannot be told from zero'
    : sign < 0
      ? `is negative: ${describeValue(table.values[rate])}`
      : 'is infinite';
  const { at } =
    typeof command.rate === 'object' ? command.rate : command.destinations[weights.indexOf(rate)].probability;
  throw InputError.of('distribution', `this rate ${cause}`, at, { isImprecise: Number.isNaN(sign) });
}
