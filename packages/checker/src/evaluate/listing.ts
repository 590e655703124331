import type { Interval } from '@pincer/numeric';
import type { StateSpace } from '@pincer/statespace';
import type { Selection } from './filters.ts';
import { FALSE, UNKNOWN, type Numbers, type Truths } from '../answer/truth.ts';

export const MAX_LISTED = 100_000;

/** One line of what `print` or `printall` shows: a number or a truth. */
export interface Listed {
  readonly state: number;
  readonly value: Interval | number;
  readonly isUncertain: boolean;
}

export interface Listing {
  readonly rows: readonly Listed[];
  /** The rows that are left out, beyond `MAX_LISTED`. */
  readonly omitted: number;
}

/** In the order of the variables' values. `print` leaves out what is surely 0 or false. */
export function listingOf(
  space: StateSpace,
  filter: 'print' | 'printall',
  { states, membership }: Selection,
  values: Numbers | Truths,
): Listing {
  const valueOf = (state: number): Interval | number =>
    typeof values === 'function' ? values(state) : values[state];
  const isNothing = (value: Interval | number): boolean =>
    typeof value === 'number' ? value === FALSE : value.isExact && value.lower.sign === 0;
  const shown = filter === 'print' ? states.filter((state) => !isNothing(valueOf(state))) : states;
  const first = shown.slice(0, MAX_LISTED).sort((a, b) => space.compare(a, b));
  return {
    rows: Array.from(first, (state) => ({
      state,
      value: valueOf(state),
      isUncertain: membership[state] === UNKNOWN,
    })),
    omitted: shown.length - first.length,
  };
}
