import { Interval, Rational } from '@pincer/numeric';
import type { Bounds, Problem } from '@pincer/solver';
import { COST, GivingUp, type Budget } from '../budget.ts';
import { greedyChoice, roundedNumbers, sweepOutwards } from '../doubles/outward.ts';
import { branchesBetween, type Stage } from '../reduce/stage.ts';
import { LongFloats, TooFewBits, type Enclosure } from './long-floats.ts';
import { floatLengths, precisionOf } from './precision.ts';

/** The bounds that iteration has reached. They may be replaced by tighter ones whenever the work yields. */
export interface Reached {
  readonly bounds: Bounds;
  /** To be called when a component's bounds have been tightened in place. */
  solved(from: number, strategy: readonly number[]): void;
}

/** A component's width is its own if it exceeds that of every exit by this factor. */
const OWN_WIDTH = 1.5;

/** Solves the cyclic components that iteration has left wide, each from the bounds of its exits. */
export class StiffComponents {
  private readonly problem: Problem;
  private readonly weights: Bounds;
  private readonly lengths: readonly number[];
  /** For each component that has been solved, how wide its exits were; −Infinity if it cannot be solved. */
  private readonly solvedAt = new Map<number, number>();

  constructor(
    stage: Stage,
    private readonly reached: Reached,
    private readonly budget: Budget,
  ) {
    this.problem = stage.problem;
    this.weights = roundedNumbers(stage.problem);
    this.lengths = floatLengths(precisionOf(stage));
  }

  /** One pass over the components. It leaves out those within the relative width that `enough` gives. */
  *pass(enough: () => number): Generator<void> {
    const { problem, weights, reached, budget } = this;
    const { componentStart, cyclic } = problem;
    let hasNews = false;
    for (let component = 0; component < cyclic.length; component++) {
      const [from, to] = [componentStart[component], componentStart[component + 1]];
      budget.spend(branchesBetween(problem, from, to) * COST.branch);
      if (hasNews) sweepOutwards(problem, weights, reached.bounds, from, to);
      const isWorthwhile = (): boolean => cyclic[component] === 1 && this.isWide(from, to, enough());
      if (isWorthwhile() && (yield* this.solveWhile(isWorthwhile, from, to))) hasNews = true;
      yield;
    }
  }

  /** Drops the work if iteration has meanwhile dealt with the component. Says whether it was solved. */
  private *solveWhile(isWorthwhile: () => boolean, from: number, to: number): Generator<void, boolean> {
    const { exitScale } = this.exitsOf(from, to);
    const work = this.solve(from, to);
    try {
      for (let { bounds } = this.reached; !work.next().done; bounds = this.reached.bounds) {
        yield;
        if (bounds !== this.reached.bounds && !isWorthwhile()) return false;
      }
      this.solvedAt.set(from, exitScale);
      return true;
    } catch (error) {
      if (!(error instanceof GivingUp)) throw error;
      this.solvedAt.set(from, -Infinity);
      return false;
    }
  }

  private *solve(from: number, to: number): Generator<void> {
    const { problem, weights, reached, lengths } = this;
    const guess = (slot: number): number => greedyChoice(problem, slot, weights, reached.bounds);
    for (const bits of lengths) {
      const floats = new LongFloats(bits, this.budget);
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
        return reached.solved(from, strategy);
      } catch (error) {
        if (!(error instanceof TooFewBits) || bits === lengths.at(-1)) throw error;
      }
    }
  }

  /** Whether the component is wider than its exits explain, and they have narrowed since it was last solved. */
  private isWide(from: number, to: number, enough: number): boolean {
    const { lower, upper } = this.reached.bounds;
    let [absolute, relative] = [0, 0];
    for (let slot = from; slot < to; slot++) {
      absolute = Math.max(absolute, upper[slot] - lower[slot]);
      relative = Math.max(relative, relativeWidth(lower[slot], upper[slot]));
    }
    if (relative <= enough) return false;
    const exits = this.exitsOf(from, to);
    return (
      exits.absolute < Infinity &&
      (absolute > OWN_WIDTH * exits.absolute || relative > OWN_WIDTH * exits.relative) &&
      exits.exitScale <= (this.solvedAt.get(from) ?? Infinity) - 1
    );
  }

  /** The greatest widths among the exits, and a number that falls by 1 whenever one of them halves. */
  private exitsOf(from: number, to: number): Record<'absolute' | 'relative' | 'exitScale', number> {
    const { choiceStart, branchStart, target } = this.problem;
    const { lower, upper } = this.reached.bounds;
    let [absolute, relative, exitScale] = [0, 0, 0];
    for (let branch = branchStart[choiceStart[from]]; branch < branchStart[choiceStart[to]]; branch++) {
      const slot = target[branch];
      if (slot >= from || lower[slot] === upper[slot]) continue;
      absolute = Math.max(absolute, upper[slot] - lower[slot]);
      relative = Math.max(relative, relativeWidth(lower[slot], upper[slot]));
      exitScale += Math.log2(upper[slot] - lower[slot]) + 1075;
    }
    return { absolute, relative, exitScale };
  }
}

function relativeWidth(lower: number, upper: number): number {
  return 1 - lower / upper || 0;
}
