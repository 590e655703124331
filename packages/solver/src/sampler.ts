import type { KernelSetup } from './kernel.ts';
import type { Bounds } from './problem.ts';
import type { Progress, Sample } from './solver.ts';

const REPORT_MILLISECONDS = 50;
/**
 * Every sweep is sampled at first. A small problem, on which a stop costs no change of thread, goes on so for
 * longer, as far as the samples' entries allow: most then end with no sweep left out.
 */
const DENSE = { least: 100, most: 1000, entries: 200_000, smallBranches: 10_000 };
/** After that, the gaps grow with the count. */
const GROWTH = 1.02;
/** The samples of a report that tell of finished components. They travel in a header, which must be short. */
const MOST_FINISHES = 200;

/** Says which sweeps of a run to sample, and gathers the samples into reports. */
export class Sampler {
  /** The sweep after which a sample is due. */
  next = 0;
  last = 0;
  private readonly dense: number;
  private samples: Sample[] = [];
  private finished = 0;
  private finishes = 0;
  private lastReport = performance.now();

  constructor(
    { source, epochs }: KernelSetup,
    traced: number,
    private readonly onProgress: (progress: Progress) => void,
  ) {
    const isSmall = traced > 0 && epochs === 0 && source.length <= DENSE.smallBranches;
    this.dense = Math.max(DENSE.least, isSmall ? Math.min(DENSE.most, DENSE.entries / traced) : 0);
  }

  get millisecondsToReport(): number {
    return this.lastReport + REPORT_MILLISECONDS - performance.now();
  }

  /** Takes the place of an unreported sample of the same sweep. */
  add(sweep: number, bounds: Bounds, finished: number, isStalled = false): void {
    const replaced = this.samples.at(-1)?.sweep === sweep ? this.samples.pop() : undefined;
    const hasRisen = finished > this.finished && this.finishes++ < MOST_FINISHES;
    if (hasRisen) this.finished = finished;
    this.samples.push({
      ...replaced,
      sweep,
      bounds,
      ...(hasRisen && { finished }),
      ...(isStalled && { isStalled }),
    });
    this.last = sweep;
    this.next = sweep < this.dense ? sweep + 1 : Math.ceil(sweep * GROWTH);
  }

  report(epoch?: number): void {
    const { samples } = this;
    if (samples.length === 0) return;
    this.samples = [];
    this.finishes = 0;
    this.lastReport = performance.now();
    this.onProgress(epoch === undefined ? { samples } : { samples, epoch });
  }
}
