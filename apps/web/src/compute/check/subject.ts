import { strategyJson } from '@pincer/checker';
import type { Analysis, Outcome, Strategy } from '@pincer/checker';
import type { Instance, Project } from '@pincer/language';
import { DECIMAL_DIGITS, Interval, Rational } from '@pincer/numeric';
import { FIRST_STATE, intervalAt, ZERO, type Sample } from '@pincer/solver';
import type { PackedState, StateSpace } from '@pincer/statespace';
import { intervalText, outwards } from '../../common/format.ts';
import { TRACED_STATES } from '../../common/limits.ts';
import { isSoundWay, wayName, type Way } from '../../common/naming.ts';
import { addThinned, pointOf, type Series } from './series.ts';

const GRAPH_DIGITS = 4;

/** What a run is about, whichever property. */
export interface Context {
  readonly project: Project;
  readonly instance: Instance;
  readonly way: Way;
  readonly everyState: boolean;
}

export interface StateSeries {
  /** Absent for a state that was not traced. */
  readonly series?: Series;
  readonly packed: PackedState;
  readonly everyState: boolean;
  readonly threshold?: string;
  readonly exact?: string;
}

/** All that is known of one property in each state, during its run and after it. */
export class Subject {
  private readonly positions = new Map<number, number>();
  private readonly samples: Sample[] = [];
  private outcome?: Extract<Outcome, { kind: 'answer' }>;

  constructor(
    readonly context: Context,
    readonly space: StateSpace,
    readonly analysis?: Analysis,
  ) {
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

  record(samples: readonly Sample[]): void {
    for (const sample of samples) addThinned(this.samples, sample);
  }

  finish(outcome: Extract<Outcome, { kind: 'answer' }>): void {
    this.outcome = outcome;
  }

  /** The latest bounds, if any are known. */
  boundsOf(state: number): Interval | undefined {
    const slot = this.analysis?.slot.at(state);
    if (slot === undefined) return undefined;
    if (slot < 0) return Interval.exactly(Rational.INFINITY);
    if (slot < FIRST_STATE) return slot === ZERO ? Interval.ZERO : Interval.ONE;
    // An interrupted attempt can leave the outcome of the one before, which has other slots.
    const { bounds, analysis } = this.outcome ?? {};
    if (bounds && analysis === this.analysis) return intervalAt(bounds, slot);
    const [latest, position] = [this.samples.at(-1), this.positions.get(slot)];
    return latest && position !== undefined ? intervalAt(latest.bounds, position) : undefined;
  }

  /** By default with enough digits to tell neighbouring floats apart. */
  boundsText(state: number, digits: number = DECIMAL_DIGITS[this.context.way.precision]): string | undefined {
    const bounds = this.boundsOf(state);
    return bounds && intervalText(outwards(bounds, digits), isSoundWay(this.context.way));
  }

  briefBounds(states: readonly number[]): Map<number, string | undefined> {
    return new Map(states.map((state) => [state, this.boundsText(state, GRAPH_DIGITS)]));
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
        : this.samples.map(({ sweep, bounds }) => pointOf(sweep, intervalAt(bounds, position)));
    if (points.length === 0 && final && (slot < FIRST_STATE || position !== undefined)) {
      points.push(pointOf(0, final));
    }
    const isTraced = slot < FIRST_STATE || position !== undefined;
    return {
      series: isTraced
        ? { name: wayName(way), sound: isSoundWay(way), precision: way.precision, points }
        : undefined,
      packed: space.packed(state),
      everyState,
      threshold: analysis.threshold?.value.toString(),
      exact: this.exactOf(state),
    };
  }

  /** The result's exact value is that of a state only if the property asks about that state alone. */
  private exactOf(state: number): string | undefined {
    if (!this.outcome || state > 0 || this.space.initialStates > 1) return undefined;
    const { formula } = this.context.instance.property(this.outcome.entry);
    return formula.kind === 'filter' ? undefined : this.outcome.result.exact;
  }

  strategyFile(): Blob | undefined {
    const { outcome, space, strategy } = this;
    return outcome && strategy && new Blob([...strategyJson(outcome.result, space, strategy)]);
  }
}
