import { ArithmeticError, ImprecisionError, Interval, Rational } from '@pincer/numeric';
import type { Operator, Type } from '../expression.ts';
import type { Distribution } from '../model.ts';
import { applyOperator } from './operators.ts';

/** The values from `first` to `last`, and the probability of each. */
interface Mass {
  readonly first: bigint;
  readonly last: bigint;
  readonly at: (value: bigint) => Interval;
}

interface Definition {
  readonly parameters: readonly Type[];
  /** What the parameters must satisfy, for a message. */
  readonly needs: string;
  /** Whether all values share one probability, so that they may be many. */
  readonly isUniform?: true;
  /** Undefined for parameters that do not satisfy it. */
  mass(parameters: readonly Interval[], enclosureBits?: number): Mass | undefined;
}

const whole = (value: bigint) => Interval.exactly(Rational.of(value));
const integers = (parameters: readonly Interval[]) => parameters.map(({ lower }) => lower.numerator);
const real = (operator: Operator, operands: readonly Interval[], enclosureBits?: number) =>
  applyOperator(operator, 'real', operands, enclosureBits) as Interval;

function choose(n: bigint, k: bigint): bigint {
  let ways = 1n;
  for (let taken = 1n; taken <= (2n * k > n ? n - k : k); taken++) ways = (ways * (n - taken + 1n)) / taken;
  return ways;
}

function holds(left: Interval, relation: '<' | '<=', right: Interval): boolean {
  return applyOperator(relation, 'bool', [left, right]) === true;
}

function binomial(p: Interval, n: bigint, enclosureBits?: number): Mass | undefined {
  if (!holds(Interval.ZERO, '<=', p) || !holds(p, '<=', Interval.ONE) || n < 0n) return undefined;
  const power = (base: Interval, exponent: bigint) => real('pow', [base, whole(exponent)], enclosureBits);
  const q = Interval.ONE.subtract(p);
  return {
    first: 0n,
    last: n,
    at: (k) => real('multiply', [whole(choose(n, k)), power(p, k), power(q, n - k)]),
  };
}

/** JANI's distributions that have finitely many values. */
export const DISTRIBUTIONS: Readonly<Record<Distribution, Definition>> = {
  DiscreteUniform: {
    parameters: ['int', 'int'],
    needs: 'its lowest value first',
    isUniform: true,
    mass(parameters) {
      const [first, last] = integers(parameters);
      if (first > last) return undefined;
      const probability = Interval.exactly(Rational.of(1n, last - first + 1n));
      return { first, last, at: () => probability };
    },
  },
  Bernoulli: { parameters: ['real'], needs: 'a probability', mass: ([p], bits) => binomial(p, 1n, bits) },
  Binomial: {
    parameters: ['real', 'int'],
    needs: 'a probability and then a number of trials',
    mass: ([p, n], bits) => binomial(p, n.lower.numerator, bits),
  },
  Hypergeometric: {
    parameters: ['int', 'int', 'int'],
    needs: 'a population, and then numbers of successes and of draws that lie within it',
    mass(parameters) {
      const [all, good, drawn] = integers(parameters);
      if (good < 0n || good > all || drawn < 0n || drawn > all) return undefined;
      // The two numbers may change places, and the smaller one keeps the products short.
      const [few, many] = good < drawn ? [good, drawn] : [drawn, good];
      if (few > MOST_VALUES.other) throw tooMany(MOST_VALUES.other);
      const total = choose(all, few);
      return {
        first: few + many > all ? few + many - all : 0n,
        last: few,
        at: (k) => Interval.exactly(Rational.of(choose(many, k) * choose(all - many, few - k), total)),
      };
    },
  },
  Zipf: {
    parameters: ['real', 'int'],
    needs: 'a positive exponent and then a positive number of elements',
    mass([exponent, { lower }], bits) {
      if (!holds(Interval.ZERO, '<', exponent) || lower.sign <= 0) return undefined;
      const weight = (k: bigint) => real('pow', [whole(k), exponent.negate()], bits);
      let total: Interval | undefined;
      const sum = () =>
        real(
          'add',
          Array.from({ length: Number(lower.numerator) }, (_, k) => weight(BigInt(k + 1))),
        );
      return { first: 1n, last: lower.numerator, at: (k) => real('divide', [weight(k), (total ??= sum())]) };
    },
  },
};

/** Exact probabilities that all differ take time quadratic in their number, or more. */
export const MOST_VALUES = { uniform: 1_000_000, other: 1000 } as const;

function tooMany(most: number): ArithmeticError {
  return new ArithmeticError(`this distribution is supported up to ${most} values`);
}

/** The values of a distribution that have a positive probability. Throws an `ArithmeticError`. */
export function massOf(
  name: Distribution,
  parameters: readonly Interval[],
  enclosureBits?: number,
): { value: Interval; probability: Interval }[] {
  const definition = DISTRIBUTIONS[name];
  const mass = definition.mass(parameters, enclosureBits);
  if (!mass) throw new ArithmeticError(`${name} needs ${definition.needs}`);
  const most = definition.isUniform ? MOST_VALUES.uniform : MOST_VALUES.other;
  if (mass.last - mass.first > most) throw tooMany(most);
  const values = [];
  for (let value = mass.first; value <= mass.last; value++) {
    const probability = mass.at(value);
    if (probability.lower.sign > 0) values.push({ value: whole(value), probability });
    else if (!probability.isExact)
      throw new ImprecisionError('a probability of this sample cannot be told from zero');
  }
  return values;
}
