import { Interval, Rational } from '@pincer/numeric';
import type { Problem } from '@pincer/solver';
import type { Budget } from '../budget.ts';
import { greedyChoice, roundedNumbers } from '../doubles/outward.ts';
import type { ComponentSolver, Reached } from '../doubles/wide-components.ts';
import type { Stage } from '../reduce/stage.ts';
import { LongFloats, TooFewBits, type Enclosure } from './long-floats.ts';
import { floatLengths, precisionOf } from './precision.ts';

export interface StiffComponent {
  readonly from: number;
  readonly to: number;
  /** Bounds on a slot before the component. */
  readonly exit: (slot: number) => Interval;
  readonly guess: (slot: number) => number;
}

/** Solves a component by elimination, in the first of these lengths of floats that is enough. */
export function* inLongFloats(
  problem: Problem,
  { from, to, exit, guess }: StiffComponent,
  lengths: readonly number[],
  budget: Budget,
): Generator<void, { floats: LongFloats; values: Enclosure[]; strategy: number[] }> {
  for (let index = 0; ; index++) {
    const floats = new LongFloats(lengths[index], budget);
    const beyond = (branch: number): Enclosure | undefined =>
      problem.target[branch] < from ? floats.of(exit(problem.target[branch])) : undefined;
    try {
      const [values, strategy] = yield* floats.component(problem, from, to, beyond, guess);
      return { floats, values, strategy };
    } catch (error) {
      if (!(error instanceof TooFewBits) || index === lengths.length - 1) throw error;
    }
  }
}

/** Tightens the bounds of components in that way. */
export function byElimination(stage: Stage, reached: Reached, budget: Budget): ComponentSolver {
  const { problem } = stage;
  const weights = roundedNumbers(problem);
  const lengths = floatLengths(precisionOf(stage));
  const guess = (slot: number): number => greedyChoice(problem, slot, weights, reached.bounds);
  const exit = (slot: number): Interval =>
    Interval.between(
      Rational.fromNumber(reached.bounds.lower[slot]),
      Rational.fromNumber(reached.bounds.upper[slot]),
    );
  return function* ({ from, to }) {
    const { floats, values, strategy } = yield* inLongFloats(
      problem,
      { from, to, exit, guess },
      lengths,
      budget,
    );
    const { lower, upper } = reached.bounds;
    values.forEach((value, state) => {
      lower[from + state] = Math.max(lower[from + state], floats.lower.toDouble(value.lower));
      upper[from + state] = Math.min(upper[from + state], floats.upper.toDouble(value.upper));
    });
    reached.choose(from, strategy);
    reached.tightened('elimination');
  };
}
