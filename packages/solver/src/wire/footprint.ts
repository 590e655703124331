import { EXTENDED_BYTES } from '@pincer/numeric';
import { ringOf } from '../ring.ts';
import type { Job } from './codec.ts';

/** What the objects behind a typed array, or behind an interval, take beside their contents. */
const OBJECT_BYTES = 256;
/** The copies of a layer that a method keeps outside its kernel. */
const SPARE_LAYERS = 4;
/** For the cell that a branch reads and its place in a plan. */
const BRANCH_BYTES = 32;
/** One report is being sent, one waits and one grows. Each covers 50 ms, and the three have so much on average. */
const REPORT = { samples: 500, bytes: 2 ** 26, atOnce: 3 };

/** The memory that an announced parcel takes once it has arrived. */
export function parcelFootprint({ arrays, bytes }: { arrays: number; bytes: number }): number {
  return bytes + arrays * OBJECT_BYTES;
}

/**
 * An estimate of the memory that solving and answering take. A short job can ask for much, by its costs, its
 * history, its trail or its traced slots. The job need not be valid.
 */
export function footprintOf({ problem, options }: Job): number {
  const entryBytes = 2 * (8 + (options.variant.precision === 'extended' ? EXTENDED_BYTES : 0));
  const boundsBytes = (entries: number) => entries * entryBytes + 4 * OBJECT_BYTES;
  const slots = problem.choiceStart.length;
  // Without a cost for each branch the count is NaN, and validation will refuse the job.
  const layers = ringOf(problem, options.history).layers || 1;
  const history = problem.epochs ? (options.history ?? 0) : 0;
  const { count = 0, series } = problem.epochs ?? {};
  const trail = options.trail
    ? Math.floor(count / Math.max(1, options.trail.every)) * options.trail.slots.length
    : 0;
  const sample = boundsBytes(options.traced.length);
  return (
    layers * slots * entryBytes +
    (SPARE_LAYERS + history) * boundsBytes(slots) +
    // The kernel has these, and so has the job or its answer.
    2 * boundsBytes(trail + (series ? slots + series.weights.lower.length : 0)) +
    problem.target.length * BRANCH_BYTES +
    problem.numbers.length * OBJECT_BYTES +
    REPORT.atOnce * Math.min(REPORT.samples * sample, REPORT.bytes + sample)
  );
}
