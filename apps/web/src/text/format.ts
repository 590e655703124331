import { Rational, toDecimal, type Interval } from '@pincer/numeric';

/** The ends of an interval as decimals, rounded outwards. */
export interface Printed {
  readonly lower: string;
  readonly upper: string;
}

export function outwards({ lower, upper }: Interval, digits: number): Printed {
  return { lower: toDecimal(lower, 'down', digits), upper: toDecimal(upper, 'up', digits) };
}

export function withInfinitySign(text: string): string {
  return text.replace('infinity', '∞');
}

/** What an unsafe variant computes is no enclosure, and is never written as one. */
export function intervalText({ lower, upper }: Printed, sound: boolean): string {
  const text = withInfinitySign(lower === upper ? lower : `[${lower}, ${upper}]`);
  return sound ? text : `≈ ${text}`;
}

/** A number without any rounding: the shorter of its fraction and its decimal, or an estimate that says so. */
export function exactText(value: Rational, longest = 24): string {
  const fraction = value.bits > 4 * longest ? undefined : value.toString();
  const decimal = toDecimal(value, 'nearest', longest);
  const isExact = Rational.parse(decimal)?.equals(value);
  const text = isExact && decimal.length <= (fraction?.length ?? Infinity) ? decimal : fraction;
  return text !== undefined && text.length <= longest
    ? withInfinitySign(text)
    : `≈${toDecimal(value, 'nearest', Math.max(longest - 8, 4))}`;
}

/** A probability or weight of a model, which is an interval only where it is irrational. */
export function weightText(value: Interval, longest?: number): string {
  return value.isExact ? exactText(value.lower, longest) : intervalText(outwards(value, 6), true);
}

/** A number that was drawn at random, and so needs few digits. */
export function sampleText(value: number): string {
  if (!Number.isFinite(value)) return '?';
  return value === 0
    ? '0'
    : Math.abs(value) >= 1e4 && Math.abs(value) < 1e9
      ? value.toFixed(0)
      : value.toPrecision(4).replace('e+', 'e');
}

/** Reads back what `Rational.toString` or `toDecimal` wrote, as numbers cross between threads as text. */
export function rationalOf(text: string): Rational {
  const value = Rational.parse(text);
  if (!value) throw new RangeError(`${text} is no number`);
  return value;
}

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? noun : plural}`;
}

export function assignmentsText(values: Readonly<Record<string, string>>): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}=${value}`)
    .join(', ');
}
