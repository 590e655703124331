import type { Activity } from '@pincer/checker';
import type { Bounds, Sample } from '@pincer/solver';
import { addThinned, lastUpTo, type Milestone } from './series.ts';

function isSame(first: Bounds, second: Bounds): boolean {
  const sides = ({ lower, upper, extended }: Bounds) =>
    extended ? [extended.lower, extended.upper] : [lower, upper];
  const others = sides(second);
  return sides(first).every((side, at) => side.every((entry, index) => entry === others[at][index]));
}

/** How the traced bounds of one operator went, and what happened on the way. */
export class History {
  /** By sweep. Two of one sweep are the bounds before and after a way of solving that does not sweep. */
  readonly samples: Sample[] = [];
  readonly milestones: Milestone[] = [];
  private finished = 0;

  /** `cyclic` tells for each component of the problem whether it has a loop. */
  constructor(private readonly cyclic: Uint8Array) {}

  /** The latest sample up to a sweep. Bounds only tighten, so it holds for the sweeps after it too. */
  at(sweep: number): Sample | undefined {
    return this.samples[lastUpTo(this.samples, sweep)];
  }

  follow(activity: Activity): void {
    if (activity.phase === 'proposal' || activity.phase === 'elimination' || activity.phase === 'exact') {
      this.note({ kind: activity.phase, sweep: this.samples.at(-1)?.sweep ?? 0, isInVain: true });
    } else if (activity.phase === 'iteration' && activity.analysis) {
      for (const sample of activity.progress.samples) this.add(sample);
    }
  }

  private add(sample: Sample): void {
    const { sweep, finished = 0 } = sample;
    const last = this.samples.at(-1);
    const isRepeat = last?.sweep === sweep && isSame(last.bounds, sample.bounds);
    if (!isRepeat) addThinned(this.samples, sample);

    const attempt = this.milestones.at(-1);
    if (!isRepeat && attempt?.isInVain && attempt.sweep === sweep)
      this.milestones[this.milestones.length - 1] = { ...attempt, isInVain: false };
    // A run that is resumed counts its components from the first again. The last one ends with the run.
    const upTo = Math.min(finished, this.cyclic.lastIndexOf(1));
    if (upTo > this.finished) {
      if (this.cyclic.subarray(this.finished, upTo).includes(1)) this.note({ kind: 'component', sweep });
      this.finished = upTo;
    }
    if (sample.isStalled) this.note({ kind: 'stall', sweep });
  }

  private note(milestone: Milestone): void {
    const last = this.milestones.at(-1);
    if (last?.kind !== milestone.kind || last.sweep !== milestone.sweep) this.milestones.push(milestone);
  }
}
