import { toFloat } from '@pincer/numeric';
import type { StateValues } from '../../answer/state-values.ts';
import { LEAST_TAIL, type Accuracy } from './values.ts';

/** A threshold names no width, so each round aims at this share of the last one's. */
const THRESHOLD = { firstWidth: 1e-4, share: 1 / 16 };
/** Tails are cheap, so the first round allows for a value this small. */
const SMALL_VALUE = 1e-5;
/** The share of the width that goes to the tails, and likewise to cycles. */
const SHARE = 1 / 16;
/** By what factor a round aims to narrow the gap, and by how much more than is needed. */
const GAIN = { least: 4, most: 256, margin: 1.5 };
/** A round is idle unless it narrows the gap by this factor. */
const LEAST_ACHIEVED = 4 / 3;
const MOST_IDLE_ROUNDS = 2;

/** Chooses the accuracy of each round by what the one before has left to do. No bound rests on it. */
export class Rounds {
  accuracy: Accuracy;
  /** The threshold, or 1 for an absolute width. Widths are measured by it, or else by each lower bound. */
  private readonly unit?: number;
  private gap = Infinity;
  private idleRounds = 0;

  constructor(private readonly values: StateValues) {
    const { goal } = values;
    this.unit = goal.kind === 'threshold' ? toFloat(goal.value, 'up') : goal.absolute ? 1 : undefined;
    const epsilon = SHARE * (goal.kind === 'width' ? goal.epsilon : THRESHOLD.firstWidth);
    this.accuracy = { gain: 1, slack: epsilon * (this.unit ?? SMALL_VALUE), epsilon };
  }

  /** Says whether another round could do better. */
  next(hasChoices: boolean): boolean {
    const { values, accuracy } = this;
    let [gap, smallest, greatest] = [0, Infinity, 0];
    for (const state of values.wanted) {
      if (values.isReachedAt(state)) continue;
      const unit = this.unit ?? values.lower[state];
      gap = Math.max(gap, (values.upper[state] - values.lower[state]) / unit);
      smallest = Math.min(smallest, unit);
      greatest = Math.max(greatest, values.upper[state] / unit);
    }
    const width = values.goal.kind === 'width' ? values.goal.epsilon : THRESHOLD.share * Math.min(gap, 1);
    // Where no path has been found yet, nothing tells how small the value is.
    const needed = smallest > 0 ? SHARE * width * smallest : Math.min(accuracy.slack, SMALL_VALUE) ** 2;
    const slack = Math.min(accuracy.slack, Math.max(needed, LEAST_TAIL));
    const epsilon = Math.min(accuracy.epsilon, (SHARE * width) / Math.max(greatest, 1) || 0);
    const mayBeTails = slack < accuracy.slack && !(accuracy.slack < (gap * smallest) / 2);
    const achieved = this.gap / gap;
    this.idleRounds = achieved > LEAST_ACHIEVED || (smallest === 0 && mayBeTails) ? 0 : this.idleRounds + 1;
    this.gap = gap;

    const { least, most, margin } = GAIN;
    const gain = hasChoices && !mayBeTails ? Math.min(Math.max((margin * gap) / width, least), most) : 1;
    // The losses count all states alike, and so may have drawn the pieces to where they do not matter.
    const isEven = achieved < Math.cbrt(accuracy.gain);
    this.accuracy = { gain, isEven, slack, epsilon };
    const isFiner = gain > 1 || slack < accuracy.slack || epsilon < accuracy.epsilon / 2;
    return isFiner && this.idleRounds < MOST_IDLE_ROUNDS;
  }
}
