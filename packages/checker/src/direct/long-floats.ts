import { Interval, type BinaryFloat } from '@pincer/numeric';
import type { Problem } from '@pincer/solver';
import { GivingUp, type Budget } from '../budget.ts';
import { branchesBetween } from '../reduce/stage.ts';
import type { Side } from '../result.ts';
import { Floats } from './arithmetic.ts';
import { bestChoice, rowValue, systemOf, type Outside, type System } from './component-system.ts';
import { eliminateStates, NeverLeaves } from './state-elimination.ts';
import { iterateStrategies } from './strategy-iteration.ts';
import type { Beyond, Domain } from './whole-stage.ts';

export type Enclosure = Readonly<Record<Side, BinaryFloat>>;

const NUMBERS_A_BRANCH = 8;

/** A component could not be solved at this length of floats. */
export class TooFewBits extends GivingUp {
  constructor(bits: number) {
    super(`${bits} bits are too few`);
  }
}

/**
 * Values as intervals of floats that neither overflow nor underflow. Every weight, value and operation is rounded
 * to the side that it serves, and none is negative.
 *
 * In a component, elimination only proposes bounds: those of two systems nudged apart by η. They count once a
 * Bellman step in directed rounding has confirmed them, because Φ(u) ≤ u puts u above the one solution, and
 * l ≤ Φ(l) puts l below it.
 */
export class LongFloats implements Domain<Enclosure> {
  readonly lower: Floats;
  readonly upper: Floats;
  private readonly weights = new Map<Interval, Enclosure>();

  constructor(
    private readonly length: number,
    readonly budget: Budget,
  ) {
    this.lower = new Floats(length, 'down', budget);
    this.upper = new Floats(length, 'up', budget);
  }

  of({ lower, upper }: Interval): Enclosure {
    return { lower: this.lower.fromRational(lower), upper: this.upper.fromRational(upper) };
  }

  toInterval({ lower, upper }: Enclosure): Interval {
    return Interval.between(this.lower.toRational(lower), this.upper.toRational(upper));
  }

  /** The choice is the one that is sure to achieve its side of the value. */
  step(problem: Problem, slot: number, beyond: Beyond<Enclosure>): readonly [Enclosure, number] {
    const [lower, byLower] = bestChoice(problem, slot, this.lower, this.outside(problem, beyond, 'lower'));
    const [upper, byUpper] = bestChoice(problem, slot, this.upper, this.outside(problem, beyond, 'upper'));
    return [{ lower, upper }, problem.optimum === 'max' ? byLower : byUpper];
  }

  /** Throws `TooFewBits` unless the bounds are, to a double's eye, as tight as the exits allow. */
  *component(
    problem: Problem,
    from: number,
    to: number,
    beyond: Beyond<Enclosure>,
    guess: (slot: number) => number,
  ): Generator<void, readonly [Enclosure[], number[]]> {
    const { optimum } = problem;
    this.budget.check(branchesBetween(problem, from, to) * NUMBERS_A_BRANCH, this.length);
    const system = (side: Side): Generator<void, System<BinaryFloat>> =>
      systemOf(problem, from, to, this[side], this.outside(problem, beyond, side));
    try {
      const upperSystem = yield* system('upper');
      const strategy = upperSystem.map((_, state) => guess(from + state));
      const upper = yield* this.certifyUpper(upperSystem, optimum, strategy);
      const lower =
        upper &&
        (yield* this.certifyLower(
          yield* system('lower'),
          optimum,
          optimum === 'max' ? strategy : [...strategy],
        ));
      if (lower) return [lower.map((value, state) => ({ lower: value, upper: upper[state] })), strategy];
    } catch (error) {
      if (!(error instanceof NeverLeaves)) throw error;
    }
    throw new TooFewBits(this.length);
  }

  equal(first: Enclosure, second: Enclosure): boolean {
    return (
      this.lower.compare(first.lower, second.lower) === 0 &&
      this.upper.compare(first.upper, second.upper) === 0
    );
  }

  bits(): number {
    return 2 * this.length;
  }

  private outside({ numbers, weight }: Problem, beyond: Beyond<Enclosure>, side: Side): Outside<BinaryFloat> {
    return {
      weight: (branch) => {
        const number = numbers[weight[branch]];
        let rounded = this.weights.get(number);
        if (!rounded) this.weights.set(number, (rounded = this.of(number)));
        return rounded[side];
      },
      value: (branch) => beyond(branch)?.[side],
    };
  }

  /** The nudge is a reward of η times each state's value. */
  private *certifyUpper(
    system: System<BinaryFloat>,
    optimum: Problem['optimum'],
    strategy: number[],
  ): Generator<void, BinaryFloat[] | undefined> {
    const { upper: up } = this;
    const plain = yield* this.optimise(system, optimum, strategy, up);
    const eta = up.power(48 - this.length);
    const nudged = system.map((rows, state) =>
      rows.map((row) => ({ ...row, constant: up.add(row.constant, up.multiply(eta, plain[state])) })),
    );
    const upper = yield* this.optimise(nudged, optimum, [...strategy], up);
    return this.isClose(plain, upper) && (yield* this.holds(system, optimum, upper, up, -1))
      ? upper
      : undefined;
  }

  /** The nudge is a leak of η from each state to the value 0. */
  private *certifyLower(
    system: System<BinaryFloat>,
    optimum: Problem['optimum'],
    strategy: number[],
  ): Generator<void, BinaryFloat[] | undefined> {
    const { lower: down } = this;
    const eta = down.power(48 - this.length);
    const nudged = system.map((rows) => rows.map((row) => ({ ...row, exit: down.add(row.exit, eta) })));
    const lower = yield* this.optimise(nudged, optimum, strategy, down);
    if (!(yield* this.holds(system, optimum, lower, down, 1))) return undefined;
    // With nothing to choose, the leak costs no more than the extra reward did.
    if (system.every((options) => options.length === 1)) return lower;
    const rows = system.map((options, state) => options[strategy[state]]);
    return this.isClose(lower, yield* eliminateStates(rows, down)) ? lower : undefined;
  }

  /** The margin is far above the rounding errors, so that ties do not cycle, and far below η. */
  private optimise(
    system: System<BinaryFloat>,
    optimum: Problem['optimum'],
    strategy: number[],
    floats: Floats,
  ): Generator<void, BinaryFloat[]> {
    return iterateStrategies(system, strategy, {
      optimum,
      numbers: floats,
      solveChain: (rows) => eliminateStates(rows, floats),
      margin: floats.add(floats.power(0), floats.power(36 - this.length)),
    });
  }

  /** Whether one Bellman step moves no value against `direction`. This is all that soundness rests on. */
  private *holds(
    system: System<BinaryFloat>,
    optimum: Problem['optimum'],
    values: BinaryFloat[],
    floats: Floats,
    direction: 1 | -1,
  ): Generator<void, boolean> {
    const sign = optimum === 'max' ? 1 : -1;
    for (const [state, rows] of system.entries()) {
      const step = rows
        .map((row) => rowValue(row, values, floats))
        .reduce((best, value) => (floats.compare(value, best) * sign > 0 ? value : best));
      if (floats.compare(step, values[state]) * direction < 0) return false;
      yield;
    }
    return true;
  }

  /** Whether a double could not tell the two apart. */
  private isClose(smaller: readonly BinaryFloat[], larger: readonly BinaryFloat[]): boolean {
    const { upper: up } = this;
    const factor = up.add(up.power(0), up.power(-56));
    return smaller.every((value, state) => up.compare(larger[state], up.multiply(value, factor)) <= 0);
  }
}
