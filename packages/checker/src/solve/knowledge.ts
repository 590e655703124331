import type { Interval } from '@pincer/numeric';
import type { Bounds } from '@pincer/solver';
import { trivialBounds } from '../doubles/outward.ts';
import type { Reached } from '../doubles/wide-components.ts';
import { slotCount } from '../reduce/stage.ts';
import type { Run } from '../run.ts';
import { gather, intersect, meetsGoal, type Request, type Solved } from './solved.ts';

/** What a way other than iteration is shown as. */
export type Phase = 'preprocess' | 'proposal' | 'elimination' | 'exact';

const FEW_SLOTS = 64;

/** What all ways of solving have found out about one stage. It only ever tightens. */
export class Knowledge implements Solved, Reached {
  precise?: Solved['precise'];
  isExact = false;
  choices?: Int32Array;
  trail?: Bounds;
  isReached: boolean;
  /** Whether bounds have been tightened that iteration has yet to carry on. */
  hasNews = false;
  private latest?: Bounds;

  constructor(
    private readonly run: Run,
    readonly request: Request,
  ) {
    this.latest = request.iterated;
    this.isReached = request.watched.length === 0;
  }

  /** Undefined until anything has been computed. */
  get computed(): Bounds | undefined {
    return this.latest;
  }

  get bounds(): Bounds {
    return (this.latest ??= trivialBounds(this.request.stage.problem));
  }

  /** Must be at least as tight as those before. */
  set bounds(bounds: Bounds) {
    this.latest = bounds;
  }

  tightened(step: 'iteration' | 'elimination'): void {
    this.hasNews = true;
    this.run.note(step);
  }

  choose(from: number, strategy: readonly number[]): void {
    this.choices ??= new Int32Array(slotCount(this.request.stage.problem)).fill(-1);
    this.choices.set(strategy, from);
  }

  /** Takes over what a direct method has found for the whole stage, with its values rounded outwards as `bounds`. */
  adopt(
    step: 'elimination' | 'exact',
    found: { bounds: Bounds; precise: (slot: number) => Interval | undefined; choices: Int32Array },
  ): void {
    this.bounds = intersect(this.bounds, found.bounds);
    this.precise = found.precise;
    this.choices = found.choices;
    this.isExact = step === 'exact';
    this.isReached = this.isExact || meetsGoal(this, this.request);
    this.run.note(step);
    this.show(step);
  }

  /** Takes stock after some components have been tightened. Where many slots are watched, the engine judges them sooner. */
  review(phase: Phase): void {
    this.isReached ||= this.request.watched.length <= FEW_SLOTS && meetsGoal(this, this.request);
    this.show(phase);
  }

  /** Shows bounds that did not come from a sweep. */
  private show(phase: Phase): void {
    const { run } = this;
    const { shown } = this.request;
    if (!shown) return;
    const samples = [{ sweep: run.sweeps, bounds: gather(this.bounds, shown.traced) }];
    run.report({ phase, entry: run.entry });
    run.report({ phase: 'iteration', entry: run.entry, ...shown, progress: { samples } });
  }
}
