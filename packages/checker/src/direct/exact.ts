import type { Interval, Rational } from '@pincer/numeric';
import type { Problem } from '@pincer/solver';
import { GivingUp, type Budget } from '../budget.ts';
import { branchesBetween } from '../reduce/stage.ts';
import { Fractions } from './arithmetic.ts';
import { bestChoice, systemOf, type Outside } from './component-system.ts';
import { solveChainExactly } from './lumping.ts';
import { iterateStrategies } from './strategy-iteration.ts';
import type { Beyond, Domain } from './whole-stage.ts';

/** Values as fractions. */
export class Exact implements Domain<Rational> {
  private readonly numbers: Fractions;

  constructor(readonly budget: Budget) {
    this.numbers = new Fractions(budget);
  }

  of(value: Interval): Rational {
    if (!value.isExact) throw new GivingUp('the model has irrational numbers');
    return value.lower;
  }

  step(problem: Problem, slot: number, beyond: Beyond<Rational>): readonly [Rational, number] {
    return bestChoice(problem, slot, this.numbers, this.outside(problem, beyond));
  }

  *component(
    problem: Problem,
    from: number,
    to: number,
    beyond: Beyond<Rational>,
    guess: (slot: number) => number,
  ): Generator<void, readonly [Rational[], number[]]> {
    const { numbers } = this;
    this.budget.check(branchesBetween(problem, from, to), 0);
    const system = yield* systemOf(problem, from, to, numbers, this.outside(problem, beyond));
    const strategy = system.map((_, state) => guess(from + state));
    const values = yield* iterateStrategies(system, strategy, {
      optimum: problem.optimum,
      numbers,
      solveChain: (rows) => solveChainExactly(rows, numbers),
    });
    return [values, strategy];
  }

  equal(first: Rational, second: Rational): boolean {
    return first.equals(second);
  }

  bits(value: Rational): number {
    return value.bits;
  }

  private outside({ numbers, weight }: Problem, value: Beyond<Rational>): Outside<Rational> {
    return { weight: (branch) => this.of(numbers[weight[branch]]), value };
  }
}
