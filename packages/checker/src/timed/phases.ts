import { Chance } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import { FIRST_STATE, ONE, REWARD, type Bounds } from '@pincer/solver';
import type { Demand } from '../answer/answer.ts';
import { slotsOf, variantOf } from '../answer/discrete.ts';
import type { StateValues } from '../answer/state-values.ts';
import type { Curve } from '../result.ts';
import type { Run } from '../run.ts';
import { solveStage } from '../solve/policy.ts';
import { valueAt } from '../solve/solved.ts';
import type { Ctmc } from './ctmc.ts';
import { Part } from './part.ts';
import type { Phase, Plan } from './plan.ts';
import { Squaring } from './squaring.ts';
import { Stepping } from './stepping.ts';
import { isWithin, Transient, type Point, type Tolerance, type Wish } from './transient.ts';

/** What a phase builds on gets this share of its width. */
const INNER_SHARE = 1 / 4;
/** Where squaring is cheaper, stepping first gets this share of its cost, as it may stop early. */
const TRIAL = { share: 1 / 8, from: 1e7 };
/** Squaring rounds less, so up to this cost it follows a stepping whose rounding was too much. */
const SECOND_ROUTE = 1e9;

/** Bounds on the value of an open state. */
type Values = (state: number) => readonly [number, number];

/** Solves the phases of a plan, from the last to the first, and writes what it proves to the values. */
export class PhaseSolver {
  /** The wanted states that the graph leaves open. */
  readonly from: Uint32Array;
  isOutOfWork = false;
  /** The values after the last phase, once `solveEnd` has found them. */
  end: Values = () => [0, this.plan.ceiling];
  private readonly stretches: number;
  private hasSolved = false;
  private points?: readonly Point[];

  constructor(
    readonly run: Run,
    readonly ctmc: Ctmc,
    readonly plan: Plan,
    readonly values: StateValues,
    { shown }: Demand,
  ) {
    this.from = values.wanted.filter((state) => plan.chance[state] === Chance.between);
    const hasCurve = shown && plan.origin && plan.phases.length === 1 && values.wanted.includes(0);
    this.stretches = hasCurve ? Math.max((run.settings.curvePoints ?? 0) - 1, 0) : 0;
  }

  get isDone(): boolean {
    return this.values.isReached && (this.hasSolved || !this.wantsCurve);
  }

  get isOver(): boolean {
    return this.run.interruption !== undefined || this.isOutOfWork || this.isDone;
  }

  get curve(): Curve | undefined {
    const { stretches, plan, values } = this;
    if (stretches === 0 || !plan.origin) return undefined;
    const [{ time, isMean }] = plan.phases;
    const settled = { share: Rational.ONE, value: [values.lower[0], values.upper[0]] } as const;
    const points = (this.wantsCurve ? this.points : [settled])?.map(({ share, value }) => {
      const [lower, upper] = [value[0], Math.min(value[1], plan.ceiling)].map((end) =>
        Rational.fromNumber(end),
      );
      const scale = Interval.exactly(isMean ? share : Rational.ONE);
      return { at: time.multiply(share), value: Interval.between(lower, upper).multiply(scale) };
    });
    return points && { measure: 'time', points: [{ at: Rational.ZERO, value: plan.origin }, ...points] };
  }

  /** Bounds the values after the last phase in these states, or where there is no phase, the answer. */
  async solveEnd(states: Uint32Array, tolerance: Tolerance): Promise<void> {
    const { run, values } = this;
    const { end, phases, chance } = this.plan;
    if (!('slot' in end)) {
      this.end = (state) => [end.lower[state], end.upper[state]];
      return;
    }
    const finer = { kind: 'width', ...tolerance, epsilon: tolerance.epsilon * INNER_SHARE } as const;
    const goal = phases.length > 0 ? finer : values.goal;
    const solved = await solveStage(run, {
      stage: end,
      variant: variantOf(run),
      goal,
      watched: slotsOf(end, states),
    });
    const { lower, upper } = solved.bounds;
    this.end = (state) => [lower[end.slot[state]], upper[end.slot[state]]];
    if (phases.length > 0) return;
    for (const state of states) values.tighten(state, ...this.end(state));
    values.precise = (state) =>
      chance[state] === Chance.between ? valueAt(solved, end.slot[state]) : undefined;
  }

  /** Solves on these open states of the first phase, and in later phases on those `within` a set, or on all. */
  async solve(
    members: Uint32Array,
    tolerance: Tolerance,
    within?: Uint32Array,
    operations = Infinity,
  ): Promise<void> {
    const { run, ctmc, values } = this;
    const [first, second] = this.plan.phases as [Phase, Phase?];
    const limit = run.work + operations;
    let { end } = this;
    if (second) {
      const inner = await run.timed('preprocess', () =>
        run.drive(ctmc.reachable(second.chance, members, within)),
      );
      const finer = { ...tolerance, epsilon: tolerance.epsilon * INNER_SHARE };
      const wishOf = (part: Part): Wish => ({ watched: slotsIn(part, part.members), tolerance: finer });
      const solved = inner && (await this.solvePhase(second, inner, end, wishOf, limit));
      if (!solved) return;
      const { part, known } = solved;
      end = (state) => [known.lower[part.slotOf(state)], known.upper[part.slotOf(state)]];
    }
    const wishOf = (part: Part): Wish => ({
      watched: slotsIn(part, this.from),
      tolerance,
      curve: this.wantsCurve ? { slot: part.slotOf(0), stretches: this.stretches } : undefined,
      accept: ({ lower, upper }) => {
        part.members.forEach((state, row) =>
          values.tighten(state, lower[FIRST_STATE + row], upper[FIRST_STATE + row]),
        );
        values.show();
        // A threshold may be decided long before there is a curve to see.
        const slot = part.slotOf(0);
        return (
          values.isReached &&
          (!this.wantsCurve || isWithin(upper[slot] - lower[slot], lower[slot], tolerance))
        );
      },
    });
    const solved = await this.solvePhase(first, members, end, wishOf, limit);
    this.points = solved?.points ?? this.points;
    this.hasSolved = true;
  }

  private get wantsCurve(): boolean {
    return this.stretches > 0 && this.plan.chance[0] === Chance.between;
  }

  private async solvePhase(
    phase: Phase,
    members: Uint32Array,
    end: Values,
    wishOf: (part: Part) => Wish,
    limit: number,
  ): Promise<Transient | undefined> {
    const { run, ctmc } = this;
    const { ceiling } = this.plan;
    const part = await run.timed('preprocess', () => run.drive(Part.of(ctmc, phase.chance, members)));
    if (!part) return undefined;
    const transient = new Transient(part, phase, startOf(part, end, ceiling), ceiling, wishOf(part));
    if (members.length === 0) return transient;
    const [stepping, squaring] = [new Stepping(run, transient), new Squaring(run, transient)];
    const left = (): number => limit - run.work;
    let hasEnded: boolean;
    if (squaring.cost < stepping.cost) {
      const trial = Math.min(squaring.cost * TRIAL.share, left());
      hasEnded = trial > TRIAL.from && (await stepping.follow(trial)) && transient.isEnough;
      hasEnded ||= await squaring.follow(left());
    } else {
      hasEnded = await stepping.follow(left());
      const isRounding = hasEnded && !transient.isEnough && !transient.isNarrow && !part.isRead[part.outside];
      if (isRounding && squaring.cost < SECOND_ROUTE) await squaring.follow(left());
    }
    this.isOutOfWork ||= !hasEnded && limit === Infinity;
    return transient;
  }
}

function slotsIn(part: Part, states: Uint32Array): Uint32Array {
  return states.map((state) => part.slotOf(state));
}

function startOf({ slots, outside, members }: Part, end: Values, ceiling: number): Bounds {
  const [lower, upper] = [new Float64Array(slots), new Float64Array(slots)];
  lower[ONE] = upper[ONE] = lower[REWARD] = upper[REWARD] = 1;
  upper[outside] = ceiling;
  members.forEach((state, row) => ([lower[FIRST_STATE + row], upper[FIRST_STATE + row]] = end(state)));
  return { lower, upper };
}
