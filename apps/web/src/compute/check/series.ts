import type { Result } from '@pincer/checker';
import type { Interval, Precision } from '@pincer/numeric';
import { counted } from '../../text/format.ts';

/** Samples up to this sweep are all kept, and so many of the latest. Those between may be this factor apart. */
const DENSE_SWEEPS = 1000;
const LATEST = 32;
const SPACING = 1.02;

/** The bounds after a sweep, as exact fractions. */
export interface Point {
  readonly sweep: number;
  readonly lower: string;
  readonly upper: string;
}

/** Something that happened to a run after a sweep. */
export interface Milestone {
  readonly kind: 'component' | 'proposal' | 'elimination' | 'exact' | 'stall';
  readonly sweep: number;
  /** Set for an attempt that has tightened none of the traced bounds. */
  readonly isInVain?: boolean;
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

export function endingOf({ status, sweeps }: Result): string {
  return `${status} after ${counted(sweeps, 'sweep')}`;
}

/** Appends a sample and drops one that is not needed, so that a billion sweeps leave about two thousand. */
export function addThinned<T extends { readonly sweep: number }>(samples: T[], latest: T): void {
  const at = samples.push(latest) - 1 - LATEST;
  if (at < 1) return;
  const [before, sweep, after] = [samples[at - 1].sweep, samples[at].sweep, samples[at + 1].sweep];
  const isJump = before === sweep || sweep === after;
  if (sweep > DENSE_SWEEPS && after <= before * SPACING && !isJump) samples.splice(at, 1);
}

/** For a condition that stays true once it is. The length if it never is. */
export function firstIndex<T>(list: readonly T[], holds: (item: T) => boolean): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(list[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** The index of the last sample up to a sweep, or −1. */
export function lastUpTo(samples: readonly { readonly sweep: number }[], sweep: number): number {
  return firstIndex(samples, (sample) => sample.sweep > sweep) - 1;
}
