import type { Interval, Precision } from '@pincer/numeric';

/** Up to this sweep every sample is kept; after it, those this factor apart. */
const DENSE_SWEEPS = 100;
const SPACING = 1.02;

/** The bounds after a sweep, as exact fractions. */
export interface Point {
  readonly sweep: number;
  readonly lower: string;
  readonly upper: string;
}

/** How one way of solving went in one state. */
export interface Series {
  readonly name: string;
  readonly sound: boolean;
  readonly precision: Precision;
  readonly points: readonly Point[];
  /** Classic value iteration has one value, held in both `lower` and `upper`. */
  readonly isEstimate?: boolean;
  /** How it ended, once it has. */
  readonly ending?: string;
}

export function pointOf(sweep: number, { lower, upper }: Interval): Point {
  return { sweep, lower: lower.toString(), upper: upper.toString() };
}

/** Appends the latest sample in place of one that is not needed, so that a billion sweeps leave under a thousand. */
export function addThinned<T extends { readonly sweep: number }>(samples: T[], latest: T): void {
  const [before, last] = [samples.at(-2), samples.at(-1)];
  if (before && last && last.sweep > DENSE_SWEEPS && last.sweep < before.sweep * SPACING) samples.pop();
  samples.push(latest);
}
