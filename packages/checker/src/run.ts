import type { PropertyEntry } from '@pincer/language';
import { HeapFull } from './refusals.ts';
import type { Activity, Environment, Settings, SolvingStep } from './result.ts';

const SLICE_MILLISECONDS = 60;
const LONGEST_TIMER = 2 ** 31 - 1;
/** Garbage is collected long before the heap is this full, and a little later the process would be killed. */
const FULL_HEAP = 0.9;

/** The checking of one property: its deadline, and the account of what it has done. */
export class Run {
  readonly seconds = { explore: 0, preprocess: 0, solve: 0 };
  readonly steps: SolvingStep[] = [];
  sweeps = 0;
  /** The operations that solving has taken. */
  work = 0;
  /** Why the last attempt to do better failed. */
  obstacle?: string;
  /** Set when irrational numbers are known too coarsely for the goal. */
  needsLongerEnclosures = false;
  private controller = new AbortController();
  private timer?: ReturnType<typeof setTimeout>;
  private readonly cancel = (): void => this.controller.abort('cancelled');
  private sliceEnd = performance.now() + SLICE_MILLISECONDS;

  constructor(
    readonly entry: PropertyEntry,
    readonly settings: Settings,
    readonly environment: Environment,
  ) {
    environment.signal?.addEventListener('abort', this.cancel);
    this.allowOnly(settings.timeout);
  }

  /** Sets the deadline anew, even if the last one has passed. */
  allowOnly(seconds: number | undefined): void {
    clearTimeout(this.timer);
    this.controller = new AbortController();
    if (this.environment.signal?.aborted) this.cancel();
    if (seconds === undefined) return;
    this.timer = setTimeout(() => this.controller.abort('timeout'), Math.min(seconds * 1000, LONGEST_TIMER));
  }

  get workLeft(): number {
    return (this.settings.maxWork ?? Infinity) - this.work;
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  get interruption(): 'timeout' | 'cancelled' | undefined {
    return this.signal.aborted ? (this.signal.reason as 'timeout' | 'cancelled') : undefined;
  }

  close(): void {
    clearTimeout(this.timer);
    this.environment.signal?.removeEventListener('abort', this.cancel);
  }

  report(activity: Activity): void {
    this.environment.onActivity?.(activity);
  }

  note(step: SolvingStep): void {
    if (this.steps.at(-1) !== step) this.steps.push(step);
  }

  /** For when the property is solved again from the start. */
  forgetSteps(): void {
    this.steps.length = 0;
    this.obstacle = undefined;
    this.needsLongerEnclosures = false;
  }

  async timed<T>(phase: keyof Run['seconds'], work: () => T | Promise<T>): Promise<T> {
    const start = performance.now();
    try {
      return await work();
    } finally {
      this.seconds[phase] += (performance.now() - start) / 1000;
    }
  }

  /** Runs long work in slices, between which a cancel can arrive. Gives undefined if it was interrupted. */
  async drive<Y, T>(work: Generator<Y, T>, onSlice?: (latest: Y) => void): Promise<T | undefined> {
    while (!this.signal.aborted) {
      const step = work.next();
      if (step.done) return step.value;
      if (performance.now() < this.sliceEnd) continue;
      const heap = this.environment.heap?.();
      if (heap && heap.used > FULL_HEAP * heap.limit) throw new HeapFull(heap.limit);
      onSlice?.(step.value);
      await new Promise((resume) => setTimeout(resume));
      this.sliceEnd = performance.now() + SLICE_MILLISECONDS;
    }
    return undefined;
  }
}
