import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Poisson, type Ends } from './poisson.ts';
import { Rational } from './rational.ts';

const ONE = 1n << 1400n;

/** Weights in proportion, in fixed point. Each is below the truth by fewer units than there are weights. */
function proportions({ numerator, denominator }: Rational) {
  const mode = Number(numerator / denominator);
  const [left, right] = [[ONE], [ONE]];
  for (let k = mode; k > 0 && left.at(-1) > 0n; k--)
    left.push((left.at(-1) * BigInt(k) * denominator) / numerator);
  for (let k = mode + 1; right.at(-1) > 0n; k++)
    right.push((right.at(-1) * numerator) / (BigInt(k) * denominator));
  return { first: mode - left.length + 1, weights: [...left.reverse(), ...right.slice(1)] };
}

/** The oracle's own error, under 2⁻¹³⁰⁰, is far below the spacing of doubles. */
function isEnclosed(ends: Ends, part: bigint, total: bigint, width: number): boolean {
  const [lower, upper] = ends.map((end) => Rational.fromNumber(end));
  return (
    lower.numerator * total <= part * lower.denominator &&
    part * upper.denominator <= upper.numerator * total &&
    ends[1] - ends[0] <= width * ends[0] + 1e-300
  );
}

function expectEnclosures(mean: Rational, width: number): void {
  const poisson = new Poisson(mean);
  const { first, weights } = proportions(mean);
  const total = weights.reduce((sum, weight) => sum + weight);
  const stride = Math.ceil(weights.length / 100);
  const wrong = [];
  let before = 0n;
  weights.forEach((weight, index) => {
    const k = first + index;
    const isRight =
      index % stride > 0 ||
      (isEnclosed(poisson.exactly(k), weight, total, width) &&
        isEnclosed(poisson.below(k), before, total, width) &&
        isEnclosed(poisson.atLeast(k), total - before, total, width));
    if (!isRight) wrong.push(k);
    before += weight;
  });
  expect(wrong, `for the mean ${mean}`).toEqual([]);
}

describe('Poisson', () => {
  it('encloses weights and both tails narrowly', () => {
    const means = fc.tuple(fc.integer({ min: 1, max: 20_000 }), fc.integer({ min: 1, max: 300 }));
    fc.assert(
      fc.property(means, ([top, bottom]) => expectEnclosures(Rational.of(top, bottom), 1e-10)),
      { numRuns: 12 },
    );
  });

  it.each(['0', '1e-400', '1e-300', '1e-30', '1', '0.99999999999999999999', '745', '1000000.1'])(
    'does so for the mean %s',
    (mean) => expectEnclosures(Rational.parse(mean), 1e-9),
  );

  it('is narrow for a mean of 1e8, where the mode has 1 / √(2π · 1e8) less a relative 1 / 12e8', () => {
    const [lower, upper] = new Poisson(Rational.of(1e8)).exactly(1e8);
    expect([lower < 3.98942280068e-5, upper > 3.9894228007e-5, upper - lower < 1e-9 * lower]).toEqual([
      true,
      true,
      true,
    ]);
  });

  it('finds where the right tail is small enough', () => {
    const poisson = new Poisson(Rational.of(50));
    const k = poisson.cutoff(1e-40);
    expect([poisson.atLeast(k)[1] <= 1e-40, poisson.atLeast(k - 1)[1] > 1e-40]).toEqual([true, true]);
    expect(poisson.cutoff(0)).toBe(poisson.last + 1);
  });

  it('knows only the left tail of a mean that is too great to table', () => {
    const poisson = new Poisson(Rational.parse('1e12'));
    expect(poisson.below(1e11)[1]).toBeLessThan(1e-300);
    expect(poisson.atLeast(1e11)[0]).toBeGreaterThan(1 - 1e-15);
    expect([poisson.exactly(1e12), poisson.atLeast(1e12), poisson.cutoff(0.1)]).toEqual([
      [0, 1],
      [0, 1],
      Infinity,
    ]);
  });
});
