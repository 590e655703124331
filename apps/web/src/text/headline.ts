import { Rational, toDecimal, type Interval } from '@pincer/numeric';
import { exactText, intervalText, outwards, rationalOf } from './format.ts';

const MOST_DIGITS = 7;
/** Fewer shared digits say less than the two bounds do. */
const FEWEST_DIGITS = 3;
const LONGEST_EXACT = 22;
const HUNDRED = Rational.of(100);

/**
 * A value as a person would say it. Each form holds for every number in the interval:
 *
 * - `1/6` or `0.9` is the value itself.
 * - `0.16666…` gives the first digits of its decimal expansion, cut off and never rounded.
 * - `0.5 ± 3e-7` is for narrow bounds around a round number, which share few digits or none.
 * - `[0.2, 0.7]` is for wide ones, rounded outwards.
 */
export function headline(value: Interval): string {
  if (value.isExact) {
    const text = exactText(value.lower, LONGEST_EXACT);
    if (!text.startsWith('≈')) return text;
  }
  const { lower, upper } = value;
  const brief = intervalText(outwards(value, MOST_DIGITS), true);
  if (!lower.isFinite || !upper.isFinite || lower.sign * upper.sign <= 0) return brief;
  const text = lower.sign > 0 ? narrowText(lower, upper) : narrowText(upper.negate(), lower.negate());
  return text === undefined ? brief : lower.sign > 0 ? text : `-${text}`;
}

/** A finite fraction's decimal, or the first digits of that. */
export function digitsOfFraction(value: Rational): string {
  const cut = toDecimal(value.abs(), 'down', 4);
  const isWhole = rationalOf(cut).equals(value.abs());
  return `${value.sign < 0 ? '-' : ''}${isWhole ? cut : withEllipsis(cut, 4)}`;
}

/** For positive bounds. */
function narrowText(lower: Rational, upper: Rational): string | undefined {
  const cut = (bound: Rational, digits: number): string => toDecimal(bound, 'down', digits);
  let shared = 0;
  while (shared < MOST_DIGITS && cut(lower, shared + 1) === cut(upper, shared + 1)) shared++;

  const hundredWidths = upper.subtract(lower).multiply(HUNDRED);
  if (shared >= FEWEST_DIGITS) {
    const digits = cut(lower, shared);
    const lastPlace = rationalOf(`1e${scientific(digits).exponent - shared + 1}`);
    const isMuchNarrower = shared < MOST_DIGITS && hundredWidths.compare(lastPlace) < 0;
    if (!isMuchNarrower) return withEllipsis(digits, shared);
  }
  if (hundredWidths.compare(lower) > 0) return undefined;

  // Where the bounds first differ, the upper one cut off lies between them.
  const centre = cut(upper, shared + 1);
  const radius = upper.subtract(rationalOf(centre)).max(rationalOf(centre).subtract(lower));
  return `${centre} ± ${toDecimal(radius, 'up', 1)}`;
}

/** The significant digits of a positive decimal, and the power of ten of the first. */
function scientific(decimal: string): { digits: string; exponent: number } {
  const [mantissa, power = '0'] = decimal.split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const digits = (whole + fraction).replace(/^0+/, '');
  return { digits, exponent: Number(power) + digits.length - fraction.length - 1 };
}

/** Exactly so many digits: zeros that are known stay, and none is added to reach the decimal point. */
function withEllipsis(decimal: string, count: number): string {
  const { exponent, digits: significant } = scientific(decimal);
  const digits = significant.padEnd(count, '0').slice(0, count);
  if (exponent < -6 || exponent >= count) return `${digits[0]}.${digits.slice(1)}…e${exponent}`;
  if (exponent < 0) return `0.${'0'.repeat(-exponent - 1)}${digits}…`;
  return `${digits.slice(0, exponent + 1)}.${digits.slice(exponent + 1)}…`;
}
