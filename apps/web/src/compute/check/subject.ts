import { strategyJson } from '@pincer/checker';
import type { Activity, Analysis, Outcome, Result, Strategy } from '@pincer/checker';
import type { Instance, Project } from '@pincer/language';
import { DECIMAL_DIGITS, Interval, Rational } from '@pincer/numeric';
import { FIRST_STATE, intervalAt, ZERO } from '@pincer/solver';
import type { PackedState, StateSpace } from '@pincer/statespace';
import { intervalText, outwards } from '../../text/format.ts';
import { isSoundWay, wayName, type Way } from '../../text/naming.ts';
import { TRACED_STATES } from '../../work/limits.ts';
import { History } from './history.ts';
import { endingOf, pointOf, type Milestone, type Series } from './series.ts';

/** What a run is about, whichever property. */
export interface Context {
  readonly project: Project;
  readonly instance: Instance;
  readonly way: Way;
  readonly everyState: boolean;
}

/** Only an operator that is solved as a `fixed point` is one system of equations on the model's states, swept until it settles. */
export type Solving = 'fixed point' | 'by steps' | 'over time' | 'long run' | 'on a product';

export function solvingOf(analysis?: Analysis): Solving | undefined {
  if (!analysis) return undefined;
  if (analysis.isLifted) return 'on a product';
  if (analysis.problem) return analysis.isBounded ? 'by steps' : 'fixed point';
  return analysis.isBounded ? 'over time' : 'long run';
}

export interface StateSeries {
  /** Absent for a state that was not traced. */
  readonly series?: Series;
  readonly milestones: readonly Milestone[];
  readonly solving?: Solving;
  readonly packed: PackedState;
  readonly everyState: boolean;
  readonly threshold?: string;
  readonly exact?: string;
}

/** All that is known of one property in each state, during its run and after it. */
export class Subject {
  private readonly positions = new Map<number, number>();
  private readonly history: History;
  private outcome?: Extract<Outcome, { kind: 'answer' }>;

  constructor(
    readonly context: Context,
    readonly space: StateSpace,
    readonly analysis?: Analysis,
  ) {
    this.history = new History(analysis?.problem?.cyclic ?? new Uint8Array(0));
    for (const slot of analysis?.slot.subarray(0, TRACED_STATES) ?? []) {
      if (slot >= FIRST_STATE && !this.positions.has(slot)) this.positions.set(slot, this.positions.size);
    }
  }

  get traced(): Uint32Array {
    return Uint32Array.from(this.positions.keys());
  }

  get strategy(): Strategy | undefined {
    return this.outcome?.strategy;
  }

  /** Absent until the run has ended. */
  get result(): Result | undefined {
    return this.outcome?.result;
  }

  /** The sweeps that were sampled, in order. */
  get sweeps(): number[] {
    return [...new Set(this.history.samples.map(({ sweep }) => sweep))];
  }

  follow(activity: Activity): void {
    this.history.follow(activity);
  }

  finish(outcome: Extract<Outcome, { kind: 'answer' }>): void {
    this.outcome = outcome;
  }

  /** The bounds after a sweep, by default the latest. A state that is not traced has only its final ones. */
  boundsOf(state: number, sweep = Infinity): Interval | undefined {
    const slot = this.analysis?.slot.at(state);
    if (slot === undefined) return undefined;
    if (slot < 0) return Interval.exactly(Rational.INFINITY);
    if (slot < FIRST_STATE) return slot === ZERO ? Interval.ZERO : Interval.ONE;
    // An interrupted attempt can leave the outcome of the one before, which has other slots.
    const { bounds, analysis } = this.outcome ?? {};
    const sample = this.history.at(sweep);
    const isLatest = sample === this.history.samples.at(-1);
    if (isLatest && bounds && analysis === this.analysis) return intervalAt(bounds, slot);
    const position = this.positions.get(slot);
    return sample && position !== undefined ? intervalAt(sample.bounds, position) : undefined;
  }

  /** By default with enough digits to tell neighbouring floats apart. */
  boundsText(
    state: number,
    digits: number = DECIMAL_DIGITS[this.context.way.precision],
    sweep?: number,
  ): string | undefined {
    const bounds = this.boundsOf(state, sweep);
    return bounds && intervalText(outwards(bounds, digits), isSoundWay(this.context.way));
  }

  series(state: number): StateSeries | undefined {
    const { analysis, space, context } = this;
    if (!analysis || state >= space.states) return undefined;
    const { way, everyState } = context;
    const slot = analysis.slot[state];
    const position = this.positions.get(slot);
    const final = this.boundsOf(state);
    const points =
      position === undefined
        ? []
        : this.history.samples.map(({ sweep, bounds }) => pointOf(sweep, intervalAt(bounds, position)));
    if (points.length === 0 && final && (slot < FIRST_STATE || position !== undefined)) {
      points.push(pointOf(0, final));
    }
    const isTraced = slot < FIRST_STATE || position !== undefined;
    return {
      series: isTraced
        ? {
            name: wayName(way),
            sound: isSoundWay(way),
            precision: way.precision,
            points,
            ending: this.result && endingOf(this.result),
          }
        : undefined,
      milestones: this.history.milestones,
      solving: solvingOf(analysis),
      packed: space.packed(state),
      everyState,
      threshold: analysis.threshold?.value.toString(),
      exact: this.exactOf(state),
    };
  }

  /** The result's exact value is that of a state only if the property asks about that state alone. */
  exactOf(state: number): string | undefined {
    if (!this.outcome || state > 0 || this.space.initialStates > 1) return undefined;
    const { formula } = this.context.instance.property(this.outcome.entry);
    return formula.kind === 'filter' ? undefined : this.outcome.result.exact;
  }

  strategyFile(): Blob | undefined {
    const { outcome, space, strategy } = this;
    return outcome && strategy && new Blob([...strategyJson(outcome.result, space, strategy)]);
  }
}
