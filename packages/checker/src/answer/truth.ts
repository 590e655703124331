import type { Mask } from '@pincer/graph';
import type { Interval } from '@pincer/numeric';

/** Three truth values, ordered so that "and" is the minimum and "or" the maximum. */
export const FALSE = 0;
export const UNKNOWN = 1;
export const TRUE = 2;
export const VERDICTS = ['false', 'unknown', 'true'] as const;

/** A truth value by state; only those of the states that were asked for mean anything. */
export type Truths = Uint8Array;
/** An interval by state, for the states that were asked for. */
export type Numbers = (state: number) => Interval;

export function truthOf(value: boolean | undefined): number {
  return value === undefined ? UNKNOWN : value ? TRUE : FALSE;
}

/** The states that surely satisfy a formula and those that possibly do: the same array if nothing is unknown. */
export interface Satisfying {
  readonly surely: Mask;
  readonly possibly: Mask;
}

export function satisfying(truths: Truths): Satisfying {
  const atLeast = (least: number): Mask => {
    const mask = new Uint8Array(truths.length);
    for (let state = 0; state < mask.length; state++) mask[state] = truths[state] >= least ? 1 : 0;
    return mask;
  };
  const surely = atLeast(TRUE);
  return { surely, possibly: truths.includes(UNKNOWN) ? atLeast(UNKNOWN) : surely };
}
