import { allocateBounds } from './bounds.ts';
import type { Kernel, KernelSetup, Pass, Position } from './kernel.ts';
import { SLICE_MILLISECONDS, type Pacer } from './pacer.ts';
import { FIRST_STATE, type Bounds } from './problem.ts';
import { Sampler } from './sampler.ts';
import type { Progress, SolveOptions } from './solver.ts';
import { isPaperVariant } from './variants.ts';

/** Why a run is over: the goal is met, there is no more to gain, or the caller wants it so. */
export type Ending = 'goal' | 'end' | 'paused' | 'cancelled';

/** Advances a kernel in slices, and between them samples, reports, pauses and cancels. */
export class Run {
  readonly states: number;
  position: Position = { stop: 'limit', updates: 0, component: 0, epoch: 0 };
  /** The proven bounds of the given slots or of all. A method whose kernel holds something else replaces it. */
  proven = (slots?: Uint32Array): Bounds => this.read(0, slots);
  /** How many epochs are done, if that is more than the kernel had to compute. */
  epochsDone = 0;

  private readonly sampler?: Sampler;
  /** Whether the pass finishes each component before it goes on to the next, and how many are finished. */
  private isFinishing = false;
  private finished = 0;

  constructor(
    readonly kernel: Kernel,
    readonly setup: KernelSetup,
    private readonly options: SolveOptions,
    readonly pacer: Pacer,
    onProgress?: (progress: Progress) => void,
  ) {
    this.states = Math.max(1, setup.choiceStart.length - 1 - FIRST_STATE);
    this.sampler = onProgress && new Sampler(setup, options.traced.length, onProgress);
  }

  get sweeps(): number {
    return Math.ceil(this.position.updates / this.states);
  }

  read(layer: number, slots?: Uint32Array): Bounds {
    const bounds = allocateBounds(
      slots?.length ?? this.setup.choiceStart.length - 1,
      this.setup.variant.precision,
    );
    this.kernel.read(layer, bounds, slots);
    return bounds;
  }

  begin(pass: Partial<Pass> = {}): void {
    const { epochs } = this.setup;
    this.isFinishing =
      this.options.variant.method === 'auto' && epochs === 0 && pass.sweepsEach === undefined;
    this.kernel.begin({ first: 0, sweepsEach: Infinity, tolerance: 0, watch: true, guess: false, ...pass });
  }

  /** Goes on with the pass until the run is over. */
  async finish(): Promise<Ending> {
    return (await this.advance(Infinity)) ?? 'paused';
  }

  /** Goes on with the pass for at most this many more updates. Undefined if it has used them up. */
  async advance(updates: number): Promise<Ending | undefined> {
    const until = this.position.updates + updates;
    const pauseAt = (this.options.maxSweeps ?? Infinity) * this.states;
    const { sampler } = this;
    if (sampler?.next === 0) this.sample(0);
    for (;;) {
      if (sampler && sampler.millisecondsToReport <= 0) this.report();
      await this.pacer.giveWay();
      if (this.pacer.cancelled) return 'cancelled';

      const sampleAt = (sampler?.next ?? Infinity) * this.states;
      const limit = Math.min(until, pauseAt, sampleAt);
      this.position = await this.kernel.advance(limit, SLICE_MILLISECONDS);
      const { stop, component } = this.position;
      if (this.isFinishing) this.finished = component;
      if (stop === 'goal' || stop === 'end') return stop;
      if (stop === 'time') {
        // Samples are taken between sweeps, so a report that is due soon waits for the end of this one.
        if (sampler && sampler.millisecondsToReport <= SLICE_MILLISECONDS)
          sampler.next = Math.max(this.sweeps, sampler.last + 1);
        continue;
      }
      if (sampler && limit === sampleAt) this.sample(sampler.next);
      if (limit === pauseAt) return 'paused';
      if (limit === until) return undefined;
    }
  }

  /** Reports the final bounds. */
  close(ending: Ending): void {
    if (!this.sampler) return;
    const { last } = this.sampler;
    const isStalled = ending === 'end' && this.setup.epochs === 0;
    // The paper's variants stall in a sweep that changes nothing, so the one before it ended on these bounds too.
    if (isStalled && isPaperVariant(this.setup.variant) && last < this.sweeps - 1)
      this.sample(this.sweeps - 1);
    this.sample(Math.max(this.sweeps, last), isStalled);
    this.report();
  }

  private sample(sweep: number, isStalled?: boolean): void {
    this.sampler?.add(sweep, this.proven(this.options.traced), this.finished, isStalled);
  }

  private report(): void {
    this.sampler?.report(this.setup.epochs > 0 ? Math.max(this.position.epoch, this.epochsDone) : undefined);
  }
}
