import { Interval, Rational } from '@pincer/numeric';
import type { Budget } from '../budget.ts';
import { greedyChoice, roundedNumbers } from '../doubles/outward.ts';
import type { ComponentSolver, Reached } from '../doubles/wide-components.ts';
import type { Stage } from '../reduce/stage.ts';
import { LongFloats, TooFewBits, type Enclosure } from './long-floats.ts';
import { floatLengths, precisionOf } from './precision.ts';

/** Solves a component by elimination, in floats that are as long as it takes. */
export function byElimination(stage: Stage, reached: Reached, budget: Budget): ComponentSolver {
  const { problem } = stage;
  const weights = roundedNumbers(problem);
  const lengths = floatLengths(precisionOf(stage));
  const guess = (slot: number): number => greedyChoice(problem, slot, weights, reached.bounds);
  return function* ({ from, to }) {
    for (const bits of lengths) {
      const floats = new LongFloats(bits, budget);
      const beyond = (branch: number): Enclosure | undefined => {
        const slot = problem.target[branch];
        if (slot >= from) return undefined;
        const { lower, upper } = reached.bounds;
        return floats.of(
          Interval.between(Rational.fromNumber(lower[slot]), Rational.fromNumber(upper[slot])),
        );
      };
      try {
        const [values, strategy] = yield* floats.component(problem, from, to, beyond, guess);
        const { lower, upper } = reached.bounds;
        values.forEach((value, state) => {
          lower[from + state] = Math.max(lower[from + state], floats.lower.toDouble(value.lower));
          upper[from + state] = Math.min(upper[from + state], floats.upper.toDouble(value.upper));
        });
        reached.choose(from, strategy);
        return reached.tightened('elimination');
      } catch (error) {
        if (!(error instanceof TooFewBits) || bits === lengths.at(-1)) throw error;
      }
    }
  };
}
