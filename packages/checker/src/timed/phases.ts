import { Chance, type Steps } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import { FIRST_STATE, ONE, REWARD, type Bounds } from '@pincer/solver';
import type { Demand } from '../answer/answer.ts';
import { slotsOf, variantOf } from '../answer/discrete.ts';
import type { StateValues } from '../answer/state-values.ts';
import type { Curve } from '../result.ts';
import type { Run } from '../run.ts';
import { solveStage } from '../solve/policy.ts';
import { gather, valueAt } from '../solve/solved.ts';
import type { Ctmc } from './ctmc.ts';
import { Part } from './part.ts';
import type { Phase, Plan } from './plan.ts';
import type { Region } from './region.ts';
import { solveTransient } from './routes.ts';
import { isWithin, Transient, type Point, type Tolerance, type Wish } from './transient.ts';

/** What a phase builds on gets this share of its width. */
const INNER_SHARE = 1 / 4;

/** Bounds on the value of an open state. */
type Values = (state: number) => readonly [number, number];

/** Solves the phases of a plan, from the last to the first, and writes what it proves to the values. */
export class PhaseSolver {
  /** The wanted states that the graph leaves open. */
  readonly from: Uint32Array;
  isOutOfWork = false;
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

  prepare<T>(work: Steps<T>): Promise<T | undefined> {
    return this.run.timed('preprocess', () => this.run.drive(work));
  }

  /** Bounds the values after the last phase in these states, by state. Where there is no phase they are the answer. */
  async solveEnd(states: Uint32Array, tolerance: Tolerance): Promise<Bounds> {
    const { run, values } = this;
    const { end, phases, chance } = this.plan;
    if (!('slot' in end)) return end;
    const finer = { kind: 'width', ...tolerance, epsilon: tolerance.epsilon * INNER_SHARE } as const;
    const goal = phases.length > 0 ? finer : values.goal;
    const solved = await solveStage(run, {
      stage: end,
      variant: variantOf(run),
      goal,
      watched: slotsOf(end, states),
    });
    const bounds = gather(solved.bounds, Uint32Array.from(end.slot));
    if (phases.length > 0) return bounds;
    for (const state of states) values.tighten(state, bounds.lower[state], bounds.upper[state]);
    values.precise = (state) =>
      chance[state] === Chance.between ? valueAt(solved, end.slot[state]) : undefined;
    return bounds;
  }

  /** Solves on some states of a region, with about so many operations at most. */
  async solve(
    region: Region,
    members: Uint32Array,
    tolerance: Tolerance,
    operations = Infinity,
  ): Promise<void> {
    const [first, second] = this.plan.phases as [Phase, Phase?];
    const limit = this.run.work + operations;
    let end: Values = (state) => [region.end.lower[state], region.end.upper[state]];
    if (second) {
      const inner = members.filter((state) => second.chance[state] === Chance.between);
      const part = await this.prepare(Part.of(region.ctmc, second.chance, inner));
      if (!part) return;
      const finer = { ...tolerance, epsilon: tolerance.epsilon * INNER_SHARE };
      const wish = { watched: slotsIn(part, inner), tolerance: finer };
      const { known } = await this.solvePhase(part, second, end, wish, limit);
      end = (state) => [known.lower[part.slotOf(state)], known.upper[part.slotOf(state)]];
    }
    const part = await this.prepare(Part.of(region.ctmc, first.chance, members));
    if (!part) return;
    const { points } = await this.solvePhase(part, first, end, this.wishFor(region, part, tolerance), limit);
    this.points = points ?? this.points;
    this.hasSolved = true;
  }

  private get wantsCurve(): boolean {
    return this.stretches > 0 && this.plan.chance[0] === Chance.between;
  }

  /** What is asked of the first phase, whose bounds are the answer's. */
  private wishFor({ from, covered, standIn }: Region, part: Part, tolerance: Tolerance): Wish {
    const { values, stretches } = this;
    const curve = this.wantsCurve ? { slot: part.slotOf(standIn(0)), stretches } : undefined;
    const accept = ({ lower, upper }: Bounds): boolean => {
      for (let at = 0; at < covered.length; at++) {
        const slot = part.slotOf(standIn(covered[at]));
        values.tighten(covered[at], lower[slot], upper[slot]);
      }
      values.show();
      // A threshold may be decided long before there is a curve to see.
      const hasCurve =
        !curve || isWithin(upper[curve.slot] - lower[curve.slot], lower[curve.slot], tolerance);
      return hasCurve && values.isReached;
    };
    return { watched: slotsIn(part, from), tolerance, curve, accept };
  }

  private async solvePhase(
    part: Part,
    phase: Phase,
    end: Values,
    wish: Wish,
    limit: number,
  ): Promise<Transient> {
    const { ceiling } = this.plan;
    const transient = new Transient(part, phase, startOf(part, end, ceiling), ceiling, wish);
    const hasEnded = await solveTransient(this.run, transient, limit);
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
