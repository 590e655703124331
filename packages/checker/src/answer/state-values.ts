import { Interval, Rational, toFloat } from '@pincer/numeric';
import { FIRST_STATE, ONE, REWARD, ZERO, type Bounds, type Goal } from '@pincer/solver';
import { widenDown, widenUp } from '../doubles/outward.ts';
import { isProbability, type LongRunQuery, type TimedQuery } from '../reduce/query.ts';
import type { Analysis } from '../result.ts';
import type { Run } from '../run.ts';
import { gather, isNarrow, valueAt } from '../solve/solved.ts';
import type { Answer, Demand } from './answer.ts';
import { truthOf, UNKNOWN, type Truths } from './truth.ts';

/**
 * What is known of each state's value, for a query that is no single system of equations. It starts from what holds
 * of any probability or reward, and only ever tightens.
 */
export class StateValues {
  /** Those of the demand, or all if all are to be shown. */
  readonly wanted: Uint32Array;
  readonly goal: Goal;
  /** The states whose bounds `show` passes on. */
  readonly traced: Uint32Array;
  /** By state. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** Where more is known of a state than doubles can say. */
  precise?: (state: number) => Interval | undefined;
  private readonly bounds: Bounds;
  private readonly analysis?: Analysis;
  /** The threshold rounded down and up, each with the truth of all values beyond it. */
  private readonly sides?: readonly { readonly at: number; readonly truth: number }[];

  constructor(
    private readonly run: Run,
    private readonly demand: Demand,
    states: number,
    query: LongRunQuery | TimedQuery,
  ) {
    const quantity = isProbability(query) ? 'probability' : 'reward';
    const { shown: space, threshold, epsilon } = demand;
    const lower = new Float64Array(FIRST_STATE + states);
    const upper = new Float64Array(FIRST_STATE + states).fill(quantity === 'reward' ? Infinity : 1);
    upper[ZERO] = 0;
    lower[ONE] = upper[ONE] = lower[REWARD] = upper[REWARD] = 1;
    this.bounds = { lower, upper };
    this.lower = lower.subarray(FIRST_STATE);
    this.upper = upper.subarray(FIRST_STATE);
    this.goal = threshold ?? { kind: 'width', epsilon, absolute: run.settings.absolute };
    this.sides =
      threshold &&
      (['down', 'up'] as const).map((direction) => {
        const far = Interval.exactly(direction === 'up' ? Rational.INFINITY : Rational.INFINITY.negate());
        const truth = truthOf(far.satisfies(threshold.relation, Interval.exactly(threshold.value)));
        return { at: toFloat(threshold.value, direction), truth };
      });
    this.wanted =
      space && run.settings.everyState ? new Uint32Array(states).map((_, state) => state) : demand.states;
    this.analysis = space && {
      space,
      quantity,
      goal: 'goal' in query ? query.goal : 'holds' in query ? query.holds : new Uint8Array(states),
      isBounded: query.kind !== 'long-run',
      threshold,
      slot: new Int32Array(states).map((_, state) => FIRST_STATE + state),
      get endComponent() {
        return new Int32Array(states).fill(-1);
      },
    };
    const slots = this.analysis && (run.environment.trace?.(this.analysis) ?? Uint32Array.of(FIRST_STATE));
    this.traced = slots?.map((slot) => slot - FIRST_STATE) ?? new Uint32Array(0);
  }

  tighten(state: number, lower: number, upper: number): void {
    if (lower > this.lower[state]) this.lower[state] = lower;
    if (upper < this.upper[state]) this.upper[state] = upper;
  }

  valueAt(state: number): Interval {
    const solved = { bounds: this.bounds, precise: () => this.precise?.(state) };
    return valueAt(solved, FIRST_STATE + state);
  }

  isReachedAt(state: number): boolean {
    const { goal } = this;
    if (goal.kind !== 'width') return this.truthAt(state) !== UNKNOWN;
    // Doubles settle most states without any fractions.
    const [lower, upper] = [this.lower[state], this.upper[state]];
    const allowed = widenDown(goal.absolute ? goal.epsilon : goal.epsilon * lower, 1);
    return lower === upper || widenUp(upper - lower, 1) <= allowed || isNarrow(this.valueAt(state), goal);
  }

  get isReached(): boolean {
    return this.wanted.every((state) => this.isReachedAt(state));
  }

  /** Reports the bounds of the traced states, as those after the run's latest sweep. */
  show(): void {
    const { run, analysis } = this;
    if (!analysis) return;
    const traced = this.traced.map((state) => FIRST_STATE + state);
    const samples = [{ sweep: run.sweeps, bounds: gather(this.bounds, traced) }];
    run.report({ phase: 'iteration', entry: run.entry, analysis, traced, progress: { samples } });
  }

  answer(): Answer {
    const { analysis, bounds } = this;
    const { states, threshold } = this.demand;
    const numbers = (state: number): Interval => this.valueAt(state);
    return {
      numbers,
      truths: threshold && this.truths(),
      hasSlack: this.isReached && states.some((state) => !numbers(state).isExact),
      shown: analysis && { analysis, bounds },
    };
  }

  private truths(): Truths {
    const truths = new Uint8Array(this.lower.length);
    for (const state of this.demand.states) truths[state] = this.truthAt(state);
    return truths;
  }

  private truthAt(state: number): number {
    const { sides, demand } = this;
    if (sides && this.upper[state] < sides[0].at) return sides[0].truth;
    if (sides && this.lower[state] > sides[1].at) return sides[1].truth;
    const { threshold } = demand;
    return truthOf(
      threshold && this.valueAt(state).satisfies(threshold.relation, Interval.exactly(threshold.value)),
    );
  }
}
