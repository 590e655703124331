import type { Steps } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import { COST, GivingUp, type Budget } from '../budget.ts';
import { Floats, Fractions } from '../direct/arithmetic.ts';
import { solveChainExactly } from '../direct/lumping.ts';
import { floatLengths, precisionOfNumbers } from '../direct/precision.ts';
import { eliminateStates, type Row } from '../direct/state-elimination.ts';
import { TooCoarse } from '../solve/attempt.ts';
import { isChain, rewardOf, type Component } from './component.ts';
import { anchorOf } from './recurrence.ts';
import type { Rounded } from './rounded.ts';

/** How the chain of a strategy is solved. */
interface Elimination {
  readonly solve: (rows: readonly Row<Rational>[]) => Steps<Rational[]>;
  readonly round: (value: Rational) => Rational;
  /** What each step earns and takes beyond its due. */
  readonly extra: { readonly reward: Rational; readonly time: Rational };
  /** A choice must be better by more than this. */
  readonly margin: Rational;
  readonly maxStrategies: number;
}

/** Strategy iteration in fractions, which yields bounds on the gain and in the end the gain itself. */
export function* gainInFractions(component: Rounded, budget: Budget): Generator<Interval | void, void> {
  if (precisionOfComponent(component) < Infinity) throw new GivingUp('the model has irrational numbers');
  const fractions = new Fractions(budget);
  yield* new Iteration(component, budget).run({
    solve: (rows) => solveChainExactly(rows, fractions),
    round: (value) => value,
    extra: { reward: Rational.ZERO, time: Rational.ZERO },
    margin: Rational.ZERO,
    maxStrategies: Infinity,
  });
}

/**
 * The same in ever longer floats. An extra reward leaves every drift a little short of what the gain allows, and
 * extra time leaves it a little beyond, so that even immediate states pass the test of one side despite rounding.
 */
export function* gainInLongFloats(component: Rounded, budget: Budget): Generator<Interval | void, void> {
  const precision = precisionOfComponent(component);
  const iteration = new Iteration(component, budget);
  for (const bits of floatLengths(precision)) {
    const floats = new Floats(bits, 'down', budget);
    const of = (value: Rational) => floats.fromRational(value);
    const elimination = {
      *solve(rows: readonly Row<Rational>[]): Steps<Rational[]> {
        const rounded = yield* mapped(rows, ({ targets, weights, exit, constant }) => ({
          targets,
          weights: weights.map(of),
          exit: of(exit),
          constant: of(constant),
        }));
        return yield* mapped(yield* eliminateStates(rounded, floats), (value) => floats.toRational(value));
      },
      round: (value: Rational) => floats.toRational(of(value)),
      margin: Rational.dyadic(1n, -(3 * bits) / 4),
      maxStrategies: 64 + component.graph.states,
    };
    const nudge = Rational.dyadic(1n, -bits / 2);
    yield* iteration.run({ ...elimination, extra: { reward: nudge, time: Rational.ZERO } });
    yield* iteration.run({ ...elimination, extra: { reward: Rational.ZERO, time: nudge } });
  }
  if (precision < Infinity) throw new TooCoarse();
}

function precisionOfComponent({ rate, earnings, numbers }: Component): number {
  const used = new Set<number>();
  for (const indices of [rate, earnings]) {
    for (let at = 0; at < indices.length; at++) if (!numbers[indices[at]].isExact) used.add(indices[at]);
  }
  return precisionOfNumbers([...used].map((index) => numbers[index]));
}

function* mapped<T, U>(items: ArrayLike<T>, change: (item: T, index: number) => U): Steps<U[]> {
  const result: U[] = [];
  for (let index = 0; index < items.length; index++) {
    result.push(change(items[index], index));
    yield;
  }
  return result;
}

class Iteration {
  private readonly strategy: Uint32Array;
  private readonly advantage: Float64Array;

  constructor(
    private readonly component: Rounded,
    private readonly budget: Budget,
  ) {
    const { choiceStart, states, target } = component.graph;
    budget.check(2 * target.length, 0);
    this.strategy = choiceStart.slice(0, states);
    this.advantage = new Float64Array(states);
  }

  /** The gain of a strategy is the reward of a return to its anchor by the time of that, and its bias follows. */
  *run({ solve, round, extra, margin, maxStrategies }: Elimination): Generator<Interval | void, void> {
    const { component, strategy, advantage, budget } = this;
    const { time } = component;
    for (let left = maxStrategies; left > 0; left--) {
      const anchor = yield* anchorOf(component, strategy, advantage, budget);
      const rows = yield* mapped(strategy, (choice) => this.rowOf(choice, anchor));
      const until = function* (amount: (state: number) => Rational): Steps<Rational[]> {
        return yield* solve(yield* mapped(rows, (row, state) => ({ ...row, constant: amount(state) })));
      };
      const rewards = yield* until((state) => rewardOf(component, strategy[state]).lower.add(extra.reward));
      const times = yield* until((state) => Rational.of(time[state]).add(extra.time));
      const gain = round(rewards[anchor].divide(times[anchor]));
      if (margin.sign === 0 && isChain(component)) {
        yield Interval.exactly(gain);
        return;
      }

      const bias = yield* mapped(rewards, (reward, state) => {
        budget.spend(2 * COST.fraction(reward.bits, reward.bits));
        return state === anchor ? Rational.ZERO : reward.subtract(round(gain.multiply(times[state])));
      });
      const drifts = yield* mapped(strategy, (_, state) => this.driftsOf(state, bias));
      yield yield* gainBetween(component, drifts);
      const improved = yield* mapped(drifts, (own, state) => this.improve(state, own, margin));
      if (!improved.includes(true)) return;
    }
  }

  /** In the chain that ends on entering the anchor. */
  private rowOf(choice: number, anchor: number): Omit<Row<Rational>, 'constant'> {
    const { graph, rate, numbers } = this.component;
    const row = { targets: [] as number[], weights: [] as Rational[], exit: Rational.ZERO };
    for (let branch = graph.branchStart[choice]; branch < graph.branchStart[choice + 1]; branch++) {
      const weight = numbers[rate[branch]].lower;
      this.budget.spend(COST.entry);
      if (graph.target[branch] === anchor) {
        row.exit = row.exit.add(weight);
      } else {
        row.targets.push(graph.target[branch]);
        row.weights.push(weight);
      }
    }
    return row;
  }

  private driftsOf(state: number, bias: readonly Rational[]): Interval[] {
    const { component, budget } = this;
    const { graph, rate, numbers } = component;
    const { choiceStart, branchStart, target } = graph;
    const { bits } = bias[state];
    return Array.from({ length: choiceStart[state + 1] - choiceStart[state] }, (_, position) => {
      const choice = choiceStart[state] + position;
      let drift = rewardOf(component, choice);
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
        const rise = Interval.exactly(bias[target[branch]].subtract(bias[state]));
        drift = drift.add(numbers[rate[branch]].multiply(rise));
        budget.spend(3 * COST.fraction(bits, bits));
      }
      return drift;
    });
  }

  private improve(state: number, drifts: readonly Interval[], margin: Rational): boolean {
    const { strategy, advantage, component } = this;
    const first = component.graph.choiceStart[state];
    const own = drifts[strategy[state] - first].lower;
    let best = margin;
    advantage[state] = 0;
    drifts.forEach(({ lower }, position) => {
      const lead = component.optimum === 'max' ? lower.subtract(own) : own.subtract(lower);
      if (lead.compare(best) <= 0) return;
      best = lead;
      strategy[state] = first + position;
      advantage[state] = 1;
    });
    return advantage[state] > 0;
  }
}

/** The bounds that the drifts of any vector prove, by state and choice. Soundness rests on this alone. */
function* gainBetween(
  { optimum, time }: Component,
  drifts: readonly (readonly Interval[])[],
): Steps<Interval> {
  let [lower, upper] = [Rational.INFINITY, Rational.ZERO];
  for (const [state, own] of drifts.entries()) {
    const best = own.reduce((first, second) => first[optimum](second));
    if (time[state] === 0) {
      if (best.lower.sign < 0) lower = Rational.ZERO;
      if (best.upper.sign > 0) upper = Rational.INFINITY;
    } else {
      [lower, upper] = [lower.min(best.lower), upper.max(best.upper)];
    }
    yield;
  }
  return Interval.between(lower.max(Rational.ZERO), upper);
}
