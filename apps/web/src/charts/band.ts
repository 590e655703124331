import { toFloat, type Rational } from '@pincer/numeric';
import { rationalOf, type Printed } from '../text/format.ts';
import { log10 } from './log-scale.ts';

export type Scale = 'linear' | 'log';

export interface Scales {
  readonly x: Scale;
  readonly y: Scale;
}

export interface Band {
  readonly name: string;
  /**
   * A value that is refused, Boolean or infinite leaves a gap. A log scale has logarithms here, with a gap where
   * the upper bound is not positive, and −∞ for such a lower bound.
   */
  readonly points: readonly { readonly x: number; readonly range: readonly [number, number] | null }[];
}

export interface Tick {
  readonly at: number;
  readonly label: string;
}

function logarithmOf(value: Rational): number {
  return value.sign > 0 ? log10(value) : -Infinity;
}

export function positionOf(text: string, scale: Scale): number {
  return scale === 'log' ? logarithmOf(rationalOf(text)) : toFloat(rationalOf(text), 'nearest');
}

export function rangeOf(bounds: Printed, scale: Scale): [number, number] | null {
  const [lower, upper] = [rationalOf(bounds.lower), rationalOf(bounds.upper)];
  if (!lower.isFinite || !upper.isFinite) return null;
  if (scale === 'log') return upper.sign > 0 ? [logarithmOf(lower), logarithmOf(upper)] : null;
  const range: [number, number] = [toFloat(lower, 'down'), toFloat(upper, 'up')];
  return range.every(Number.isFinite) ? range : null;
}

export function linearText(value: number): string {
  const size = Math.abs(value);
  const short = Number(value.toPrecision(8));
  return size !== 0 && (size < 1e-3 || size >= 1e7)
    ? short.toExponential().replace('e+', 'e')
    : String(short);
}
