import type { Ends, Rational } from '@pincer/numeric';
import { FIRST_STATE, type Bounds } from '@pincer/solver';
import { widenDown, widenUp } from '../doubles/outward.ts';
import type { Part } from './part.ts';
import type { Phase } from './plan.ts';

/** The width to reach. */
export interface Tolerance {
  readonly epsilon: number;
  readonly absolute: boolean;
}

export function isWithin(width: number, value: number, { epsilon, absolute }: Tolerance): boolean {
  return width <= (absolute ? epsilon : epsilon * value);
}

/** Bounds on a value for a share of a phase's time. */
export interface Point {
  readonly share: Rational;
  readonly value: Ends;
}

export interface Wish {
  readonly watched: Uint32Array;
  readonly tolerance: Tolerance;
  /** Hears of better bounds by slot, and says whether they are enough. Without it the tolerance says so. */
  readonly accept?: (known: Bounds) => boolean;
  /** Asks for a slot's value after up to this many equal stretches of the time. */
  readonly curve?: { readonly slot: number; readonly stretches: number };
}

/** A way to solve a phase. */
export interface Route {
  /** The operations that it takes unless it can stop early. */
  readonly cost: number;
  /** Tightens what is known, with about so many operations at most. Says whether it got to its end. */
  follow(operations: number): Promise<boolean>;
}

/** One phase on one part, and what is known of its result. Everything is by slot. */
export class Transient {
  readonly known: Bounds;
  isEnough = false;
  points?: readonly Point[];

  constructor(
    readonly part: Part,
    readonly phase: Phase,
    readonly start: Bounds,
    readonly ceiling: number,
    readonly wish: Wish,
  ) {
    this.known = this.later(start);
  }

  /**
   * Bounds that hold all values at all times, if it pays to follow them too. Followed for some time, they hold the
   * values at all later times, and they close in where the chain ends up in still slots.
   */
  box(): Bounds | undefined {
    const { part, start } = this;
    if (!part.isRead.some((isRead, slot) => isRead && slot !== part.outside && part.isStill(slot)))
      return undefined;
    const [least, most] = this.hull(start);
    return {
      lower: start.lower.map((own, slot) => (part.isStill(slot) ? own : least)),
      upper: start.upper.map((own, slot) => (part.isStill(slot) ? own : most)),
    };
  }

  /** Bounds on the values from some time on, given those at that time and the box followed no further than that. */
  later(now: Bounds, box?: Bounds): Bounds {
    const { part, phase } = this;
    // Each later value is a mean of these.
    const [least, most] = this.hull(now);
    const [lower, upper] = [now.lower.slice(), now.upper.slice()];
    for (let slot = FIRST_STATE; slot < part.slots; slot++) {
      if (part.isStill(slot)) continue;
      if (phase.trend !== 'rising') lower[slot] = Math.max(least, box?.lower[slot] ?? 0);
      if (phase.trend !== 'falling') upper[slot] = Math.min(most, box?.upper[slot] ?? most);
    }
    return { lower, upper };
  }

  tighten({ lower, upper }: Bounds): void {
    const { known, wish } = this;
    for (let slot = FIRST_STATE; slot < lower.length; slot++) {
      if (lower[slot] > known.lower[slot]) known.lower[slot] = lower[slot];
      if (upper[slot] < known.upper[slot]) known.upper[slot] = upper[slot];
    }
    this.isEnough = wish.accept?.(known) ?? this.isNarrow;
  }

  get isNarrow(): boolean {
    const { lower, upper } = this.known;
    const { watched, tolerance } = this.wish;
    return watched.every((slot) => isWithin(upper[slot] - lower[slot], lower[slot], tolerance));
  }

  private hull({ lower, upper }: Bounds): Ends {
    const { isRead } = this.part;
    let [least, most] = [Infinity, 0];
    for (let slot = 0; slot < isRead.length; slot++) {
      if (!isRead[slot]) continue;
      least = Math.min(least, lower[slot]);
      most = Math.max(most, upper[slot]);
    }
    return [least, most];
  }
}

/** first + weight · second, outwards. */
export function addWeighted(first: Bounds | undefined, [least, most]: Ends, second: Bounds): Bounds {
  const size = second.lower.length;
  const [lower, upper] = [new Float64Array(size), new Float64Array(size)];
  for (let at = 0; at < size; at++) {
    lower[at] = widenDown((first?.lower[at] ?? 0) + least * second.lower[at], 2);
    upper[at] = widenUp((first?.upper[at] ?? 0) + (most > 0 ? most * second.upper[at] : 0), 2);
  }
  return { lower, upper };
}
