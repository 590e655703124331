import { selectBounds } from './bounds.ts';
import type { KernelGoal } from './kernel.ts';
import { FIRST_STATE, type Bounds } from './problem.ts';
import type { Ending, Run } from './run.ts';

/** Deriving bounds costs several sweeps, so the sweeps between two derivations grow with their count. */
const CHECK_GROWTH = 1 / 8;
/** A probability to stay that has no more effect on a double. */
const NEGLIGIBLE = 2 ** -60;
const BATCH_STATES = 2 ** 14;

// Each argument comes from two operations rounded to nearest, and two more happen here. A relative 2^-50 and
// four of the least subnormal outweigh all four errors. An overflow counts as the greatest double from below.
const above = (x: number) => x * (1 + 2 ** -50) + 4 * Number.MIN_VALUE;
const below = (x: number) =>
  Math.max(0, Math.min(x, Number.MAX_VALUE) * (1 - 2 ** -50) - 4 * Number.MIN_VALUE);

function meets(goal: KernelGoal, lower: number, upper: number): boolean {
  if (lower === upper) return true;
  if (!goal.isThreshold) return above((upper - lower) / (goal.absolute ? 1 : lower)) <= goal.epsilon;
  const [down, up] = [goal.threshold.lower[0], goal.threshold.upper[0]];
  return (goal.strictBelow ? upper < up : upper <= down) || (goal.strictAbove ? lower > down : lower >= up);
}

/**
 * With `least` and `greatest` the extreme values among the states, the kernel keeps, for each state,
 *
 *     gained.lower + stay.lower · least  ≤  value  ≤  gained.upper + stay.upper · greatest.
 *
 * At the state where the greatest value is taken, that says greatest ≤ gained / (1 − stay). Which state it is
 * is unknown, so the greatest such quotient is the bound; likewise for the least.
 */
class Extrapolation {
  private least = 0;
  private greatest = 0;

  constructor(
    private readonly run: Run,
    private readonly bounds: Bounds,
  ) {
    for (const upper of bounds.upper.subarray(FIRST_STATE)) this.greatest = Math.max(this.greatest, upper);
  }

  /** Tightens the bounds of some slots, and says whether one has changed. */
  tighten(slots: Uint32Array): boolean {
    const gained = this.run.read(0, slots);
    const stay = this.run.read(1, slots);
    const { lower, upper } = this.bounds;
    let changed = false;
    for (let index = 0; index < slots.length; index++) {
      const slot = slots[index];
      const low = Math.max(gained.lower[index], below(gained.lower[index] + stay.lower[index] * this.least));
      const isComplete = stay.upper[index] === 0 || this.greatest === 0;
      const high = isComplete
        ? gained.upper[index]
        : above(gained.upper[index] + stay.upper[index] * this.greatest);
      changed ||= low > lower[slot] || high < upper[slot];
      if (low > lower[slot]) lower[slot] = low;
      if (high < upper[slot]) upper[slot] = high;
    }
    return changed;
  }

  /** Tightens the extremes and then all states. False once there is no more to gain. */
  async tightenAll(): Promise<boolean> {
    let least = Number.MAX_VALUE;
    let greatest = 0;
    let greatestStay = 0;
    const isComplete = await this.forEachBatch((slots) => {
      const gained = this.run.read(0, slots);
      const stay = this.run.read(1, slots);
      for (let index = 0; index < slots.length; index++) {
        const low = stay.lower[index];
        const high = stay.upper[index];
        least = Math.min(least, low < 1 ? below(gained.lower[index] / (1 - low)) : 0);
        if (gained.upper[index] > 0) greatest = Math.max(greatest, above(gained.upper[index] / (1 - high)));
        greatestStay = Math.max(greatestStay, high);
      }
    });
    // The extremes of some of the states prove nothing.
    if (!isComplete) return true;
    this.least = Math.max(this.least, least);
    if (greatestStay < 1) this.greatest = Math.min(this.greatest, greatest);

    let isGaining = greatestStay > NEGLIGIBLE;
    await this.forEachBatch((slots) => (isGaining = this.tighten(slots) || isGaining));
    return isGaining;
  }

  /** Visits all states, unless the run is cancelled first. */
  private async forEachBatch(visit: (slots: Uint32Array) => unknown): Promise<boolean> {
    const end = this.bounds.lower.length;
    for (let from = FIRST_STATE; from < end; from += BATCH_STATES) {
      await this.run.pacer.giveWay();
      if (this.run.pacer.cancelled) return false;
      visit(new Uint32Array(Math.min(BATCH_STATES, end - from)).map((_, index) => from + index));
    }
    return true;
  }
}

/** Sound value iteration, safely rounded. */
export async function solveSvi(run: Run, given: Bounds): Promise<Ending> {
  const { goal } = run.setup;
  const start = selectBounds(given);
  for (const side of [start.lower, start.upper]) side.set([0, 1, 1]);
  const extrapolation = new Extrapolation(run, start);
  run.proven = (slots) => {
    if (!slots) return { lower: start.lower, upper: start.upper };
    if (!run.pacer.cancelled) extrapolation.tighten(slots);
    return selectBounds(start, slots);
  };
  const isMet = () => goal.watched.every((slot) => meets(goal, start.lower[slot], start.upper[slot]));

  run.begin({ watch: false });
  let ending = await run.advance(0);
  let isGaining = true;
  while (!run.pacer.cancelled) {
    if (isMet()) return 'goal';
    if (ending || !isGaining) return ending ?? 'end';
    ending = await run.advance(Math.max(1, Math.floor(run.sweeps * CHECK_GROWTH)) * run.states);
    isGaining = await extrapolation.tightenAll();
  }
  return 'cancelled';
}
