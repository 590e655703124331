import type { Steps } from '@pincer/graph';
import { InputError } from '@pincer/language';
import { bitLength, Interval, Rational, toFloat } from '@pincer/numeric';
import { ONE, ZERO, type Goal } from '@pincer/solver';
import type { Answer, Demand, ThresholdGoal } from '../answer/answer.ts';
import { slotsOf, variantOf } from '../answer/discrete.ts';
import { isQualitative, qualitativeTruths } from '../answer/qualitative.ts';
import { StateValues } from '../answer/state-values.ts';
import { widenDown, widenUp } from '../doubles/outward.ts';
import { isProbability, type LongRunQuery, type Mdp } from '../reduce/query.ts';
import type { Run } from '../run.ts';
import { solveStage } from '../solve/policy.ts';
import { isNarrow, valueAt } from '../solve/solved.ts';
import { Gains } from './gains.ts';
import { narrowGains } from './narrowing.ts';
import { planWeighing } from './weighing.ts';

/** The widths of the gains that are tried in turn against a threshold. */
const THRESHOLD_WIDTHS = [1e-6, 1e-11, 1e-40, 0];
/** The gains and their weighing each get this part of the width. */
const PART_OF_WIDTH = 0.45;
const HALF = Rational.of(1, 2);

/** Bounds the gain of each end component, and weighs the gains by where the best strategy ends up. */
export async function answerLongRun(
  run: Run,
  mdp: Mdp,
  query: LongRunQuery,
  demand: Demand,
): Promise<Answer> {
  if (mdp.ticks)
    throw InputError.of('unsupported', 'the long run of a timed automaton is not supported', run.entry.at);
  run.report({ phase: 'preprocess', entry: run.entry });
  run.note('graph');
  const values = new StateValues(run, demand, mdp.states, query);
  const gains = await prepare(run, Gains.of(mdp, query));
  if (!gains || run.interruption) return values.answer();
  const longRun = new LongRun(run, gains, values);
  const { threshold } = demand;
  if (threshold && isQualitative(query, threshold)) return longRun.decideOnGraph(threshold);
  const { method } = run.settings;
  if (method !== 'auto' && method !== 'exact') {
    const cause = `the method ${method} solves one system of equations, which the long run is not; use auto or exact`;
    throw InputError.of('unsupported', cause, run.entry.at);
  }
  await longRun.solve();
  return values.answer();
}

function prepare<T>(run: Run, work: Steps<T>): Promise<T | undefined> {
  return run.timed('preprocess', () => run.drive(work));
}

class LongRun {
  /** What each finding says of a state, in fractions. */
  private readonly findings = new Map<'hull' | 'lower' | 'upper', (state: number) => Interval>();

  constructor(
    private readonly run: Run,
    private readonly gains: Gains,
    private readonly values: StateValues,
  ) {
    const { findings } = this;
    values.precise = (state) => {
      let known: Interval | undefined;
      for (const finding of findings.values()) known = known?.intersect(finding(state)) ?? finding(state);
      return known;
    };
  }

  /** Against such a threshold, any gain that is neither 0 nor a share of 1 compares as ½ does, and so does any mean. */
  async decideOnGraph(threshold: ThresholdGoal): Promise<Answer> {
    const { run, gains, values } = this;
    const { isZero, isOne } = gains.extremes;
    const standIn = (index: number): Rational =>
      isZero[index] ? Rational.ZERO : isOne[index] ? Rational.ONE : HALF;
    const stage = await prepare(run, planWeighing(gains, standIn, 'all'));
    if (!stage) return values.answer();
    const { zero, between, one } = qualitativeTruths(threshold);
    const truths = new Uint8Array(stage.slot.length);
    stage.slot.forEach((slot, state) => {
      if (slot === ZERO || slot === ONE) values.tighten(state, slot, slot);
      truths[state] = slot === ZERO ? zero : slot === ONE ? one : between;
    });
    values.show();
    return { ...values.answer(), truths, hasSlack: false };
  }

  async solve(): Promise<void> {
    const { run, gains, values } = this;
    const { goal } = values;
    const isSingle = gains.known.length === 1;
    const widths = goal.kind === 'width' ? [goal.epsilon * (isSingle ? 1 : PART_OF_WIDTH)] : THRESHOLD_WIDTHS;
    for (const width of run.settings.method === 'exact' ? [0] : widths) {
      const narrow = { epsilon: width, absolute: goal.kind === 'width' && goal.absolute };
      const isEnough = (gain: Interval): boolean =>
        isNarrow(gain, narrow) || (isSingle && run.settings.method === 'auto' && decides(gain, goal));
      const isNarrowed = await narrowGains(run, gains, {
        width,
        isEnough,
        show: () => this.takeHull(values.traced),
      });
      this.takeHull();
      for (const side of ['lower', 'upper'] as const) {
        if (isSingle || this.isOver()) break;
        await this.weigh(side, goal.kind === 'width' ? { ...goal, ...narrow } : goal);
        if (gains.known.every(({ isExact }) => isExact)) return;
      }
      if (!isNarrowed || this.isOver()) return;
    }
  }

  private isOver(): boolean {
    const { run, values, gains } = this;
    return (
      run.interruption !== undefined ||
      (run.settings.method === 'exact' ? gains.hull.isExact : values.isReached)
    );
  }

  /** By default for all states. */
  private takeHull(states?: Uint32Array): void {
    const { values } = this;
    const { hull } = this.gains;
    const [lower, upper] = [toFloat(hull.lower, 'down'), toFloat(hull.upper, 'up')];
    const count = (states ?? values.lower).length;
    for (let index = 0; index < count; index++) values.tighten(states ? states[index] : index, lower, upper);
    this.findings.set('hull', () => hull);
    values.show();
  }

  /**
   * The value grows with each gain, so one side of the gains gives that side of the value. It also grows in proportion
   * to them, so the lower side gives an upper bound too, by the greatest ratio between the two sides of a gain.
   */
  private async weigh(side: 'lower' | 'upper', goal: Goal): Promise<void> {
    const { run, gains, values } = this;
    const shares = gains.known.map((gain) => gain[side]);
    const most = shares.reduce((first, second) => first.max(second));
    if (!most.isFinite) return;
    const unit = isProbability(gains.query) || most.sign === 0 ? Rational.ONE : powerAbove(most);
    const stage = await prepare(
      run,
      planWeighing(gains, (index) => shares[index].divide(unit), 'all'),
    );
    if (!stage) return;
    const solved = await solveStage(run, {
      stage,
      variant: variantOf(run),
      goal: inUnits(goal, unit),
      watched: slotsOf(stage, values.wanted),
    });

    const ratio =
      side === 'lower'
        ? gains.known.reduce((most, gain) => most.max(ratioOf(gain)), Rational.ONE)
        : Rational.ONE;
    const [least, greatest] = [
      side === 'lower' ? unit : Rational.ZERO,
      ratio.isFinite ? unit.multiply(ratio) : ratio,
    ];
    const [down, up] = [toFloat(least, 'down'), toFloat(greatest, 'up')];
    const { lower, upper } = solved.bounds;
    stage.slot.forEach((slot, state) => {
      const above =
        up === Infinity ? up : upper[slot] && (up === 1 ? upper[slot] : widenUp(upper[slot] * up, 1));
      values.tighten(state, down === 1 ? lower[slot] : widenDown(lower[slot] * down, 1), above);
    });
    this.findings.set(side, (state) => {
      const share = valueAt(solved, stage.slot[state]);
      return Interval.between(
        share.lower.multiply(least),
        greatest.isFinite ? share.upper.multiply(greatest) : greatest,
      );
    });
    values.show();
  }
}

function decides(gain: Interval, goal: Goal): boolean {
  return (
    goal.kind === 'threshold' && gain.satisfies(goal.relation, Interval.exactly(goal.value)) !== undefined
  );
}

/** A power of two, less than four times as large. */
function powerAbove({ numerator, denominator }: Rational): Rational {
  return Rational.dyadic(1n, bitLength(numerator) - bitLength(denominator) + 1);
}

function ratioOf({ isExact, lower, upper }: Interval): Rational {
  return isExact ? Rational.ONE : lower.sign > 0 && upper.isFinite ? upper.divide(lower) : Rational.INFINITY;
}

function inUnits(goal: Goal, unit: Rational): Goal {
  if (goal.kind === 'threshold') return { ...goal, value: goal.value.divide(unit) };
  return goal.absolute ? { ...goal, epsilon: goal.epsilon / toFloat(unit, 'up') } : goal;
}
