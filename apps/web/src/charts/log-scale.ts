import { toDecimal, type Rational } from '@pincer/numeric';

const MOST_STEPS = 6;

/** For a positive value of any size. */
export function log10(value: Rational): number {
  const [digits, exponent = '0'] = toDecimal(value, 'nearest', 6).split('e');
  return Math.log10(Number(digits)) + Number(exponent);
}

/** Evenly spaced whole exponents that span some logarithms, at least two and in rising order. */
export function decadesOver(logarithms: readonly number[]): number[] {
  const top = logarithms.length > 0 ? Math.ceil(Math.max(...logarithms)) : 0;
  const span = top - Math.floor(Math.min(top - 1, ...logarithms));
  const step = Math.ceil(span / MOST_STEPS);
  return Array.from({ length: Math.ceil(span / step) + 1 }, (_, index) => top - index * step).reverse();
}

export function decadeText(exponent: number): string {
  return Math.abs(exponent) <= 2 ? String(Number(`1e${exponent}`)) : `1e${exponent}`;
}
