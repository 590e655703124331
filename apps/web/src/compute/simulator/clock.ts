import { InputError, type Formula, type Instance, type Project, type Reward } from '@pincer/language';
import { toFloat, type Interval } from '@pincer/numeric';
import type { PackedState, Simulator } from '@pincer/statespace';

const MOST_PROPERTIES = 20;

/** Where the clock stands on entering a state. These are samples, and no bounds. */
export interface Reading {
  readonly time: number;
  /** Of each of the clock's rewards; NaN once one had no value. */
  readonly earned: readonly number[];
}

/** The exponentially distributed delay for a number from [0, 1). */
export function drawDelay(rate: Interval, random: number): number {
  return -Math.log1p(-random) / toFloat(rate.lower, 'nearest');
}

function rewardsIn(formula: Formula): Reward[] {
  if (formula.kind === 'filter') return rewardsIn(formula.values);
  if (formula.kind === 'operation') return formula.operands.flatMap(rewardsIn);
  return formula.kind === 'reward' ? [formula.reward] : [];
}

/** The rewards of the properties that are earned by time alone, and are not just the time. */
export function timeRewardsOf({ properties }: Project, instance: Instance): Reward[] {
  const rewards = properties.slice(0, MOST_PROPERTIES).flatMap((entry) => {
    try {
      return rewardsIn(instance.property(entry).formula);
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
  return [...new Set(rewards)].filter(
    ({ items }) =>
      items.every(({ on }) => on === 'time') &&
      items.some(({ guard, value }) => guard.kind !== 'literal' || value.kind !== 'literal'),
  );
}

/** Adds up the time along a path, and what is earned in it. */
export class Clock {
  reading: Reading;

  constructor(
    private readonly simulator: Simulator,
    private readonly rewards: readonly Reward[],
  ) {
    this.reading = { time: 0, earned: rewards.map(() => 0) };
  }

  stay(state: PackedState, delay: number): void {
    const { time, earned } = this.reading;
    this.reading = {
      time: time + delay,
      earned: this.rewards.map((reward, index) => earned[index] + delay * this.rateOf(reward, state)),
    };
  }

  private rateOf({ items }: Reward, state: PackedState): number {
    const { simulator } = this;
    try {
      return items
        .filter(({ guard }) => simulator.evaluate(guard, state))
        .reduce(
          (sum, { value }) => sum + toFloat((simulator.evaluate(value, state) as Interval).lower, 'nearest'),
          0,
        );
    } catch (error) {
      if (error instanceof InputError) return NaN;
      throw error;
    }
  }
}
