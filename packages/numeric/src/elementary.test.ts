import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { euler, log, pi, pow } from './elementary.ts';
import { Interval } from './interval.ts';
import { ArithmeticError, Rational } from './rational.ts';

const number = (text: string) => Rational.parse(text) as Rational;
const exactly = (text: string) => Interval.exactly(number(text));
const between = (lower: string, upper: string) => Interval.between(number(lower), number(upper));
const part = fc.bigInt({ min: 1n, max: 10n ** 12n });
const positive = fc.tuple(part, part).map(([top, bottom]) => Rational.of(top, bottom));
const fraction = fc
  .tuple(fc.integer({ min: -20, max: 20 }), fc.integer({ min: 1, max: 12 }))
  .map(([top, bottom]) => Rational.of(top, bottom));

function power({ numerator, denominator }: Rational, exponent: bigint): Rational {
  return exponent < 0n
    ? Rational.of(denominator ** -exponent, numerator ** -exponent)
    : Rational.of(numerator ** exponent, denominator ** exponent);
}

function expectNarrow({ lower, upper }: Interval): void {
  expect(upper.subtract(lower).compare(lower.abs().multiply(Rational.dyadic(1n, -200)))).toBeLessThanOrEqual(
    0,
  );
}

describe('pow', () => {
  it('encloses x^(p/q): the ends raised to q lie around x^p', () => {
    fc.assert(
      fc.property(positive, fraction, (x, y) => {
        const result = pow(Interval.exactly(x), Interval.exactly(y));
        const raised = Interval.between(
          power(result.lower, y.denominator),
          power(result.upper, y.denominator),
        );
        expect(raised.contains(power(x, y.numerator))).toBe(true);
        expectNarrow(result);
      }),
    );
  });

  it('is exact whenever the result is rational', () => {
    expect(pow(exactly('0.0625'), exactly('0.75')).toString()).toBe('1/8');
    fc.assert(
      fc.property(positive, fraction, (root, y) => {
        const result = pow(Interval.exactly(power(root, y.denominator)), Interval.exactly(y));
        expect(result.toString()).toBe(power(root, y.numerator).toString());
      }),
    );
  });

  it('stays narrow for results far from 1', () => {
    const result = pow(exactly('2'), exactly('-200001/2'));
    expect(result.multiply(result).contains(Rational.dyadic(1n, -200001))).toBe(true);
    expectNarrow(result);
  });

  it('holds the whole powers of every point of an interval', () => {
    fc.assert(
      fc.property(
        fc.array(fraction, { minLength: 3, maxLength: 3 }),
        fc.bigInt({ min: -5n, max: 5n }),
        (points, n) => {
          const [lower, inner, upper] = points.sort((a, b) => a.compare(b));
          const base = Interval.between(lower, upper);
          fc.pre(n >= 0n || !base.contains(Rational.ZERO));
          expect(pow(base, Interval.exactly(Rational.of(n))).contains(power(inner, n))).toBe(true);
        },
      ),
    );
  });

  it.each([
    [between('1/4', '4'), between('-1', '1/2'), '[1/4, 4]'],
    [between('0', '1/4'), exactly('1/2'), '[0, 1/2]'],
    [between('2', 'infinity'), exactly('-1'), '[0, 1/2]'],
    [exactly('1/2'), between('1', 'infinity'), '[0, 1/2]'],
    [between('-infinity', '1'), exactly('3'), '[-infinity, 1]'],
    [exactly('0'), exactly('0'), '1'],
    [exactly('-1'), exactly('1000000000001'), '-1'],
  ])('takes %s to the power %s', (base, exponent, expected) => {
    expect(pow(base, exponent).toString()).toBe(expected);
  });

  it.each([
    ['0', '-1'],
    ['-8', '1/3'],
    ['10', '1e9'],
    ['10', '1000000000.5'],
    ['0.1', '1e400'],
  ])('refuses %s to the power %s', (base, exponent) => {
    expect(() => pow(exactly(base), exactly(exponent))).toThrow(ArithmeticError);
  });
});

describe('log', () => {
  it('is exact whenever the result is rational', () => {
    expect(log(exactly('8'), exactly('4')).toString()).toBe('3/2');
    fc.assert(
      fc.property(positive, fraction, (root, y) => {
        fc.pre(!root.equals(Rational.ONE));
        const [x, base] = [y.numerator, y.denominator].map((n) => Interval.exactly(power(root, n)));
        expect(log(x, base).toString()).toBe(y.toString());
      }),
    );
  });

  it('is undone by pow', () => {
    fc.assert(
      fc.property(positive, positive, (x, base) => {
        fc.pre(!base.equals(Rational.ONE));
        const result = log(Interval.exactly(x), Interval.exactly(base));
        expect(pow(Interval.exactly(base), result).contains(x)).toBe(true);
        expectNarrow(result);
      }),
    );
  });

  it('lies between the fractions that exact powers place around it', () => {
    fc.assert(
      fc.property(fc.bigInt({ min: 2n, max: 1000n }), fc.bigInt({ min: 2n, max: 1000n }), (x, base) => {
        const result = log(Interval.exactly(Rational.of(x)), Interval.exactly(Rational.of(base)));
        const scaled = result.multiply(exactly('500'));
        expect(base ** scaled.lower.floor().numerator <= x ** 500n).toBe(true);
        expect(base ** scaled.upper.ceil().numerator >= x ** 500n).toBe(true);
      }),
    );
  });

  it('is not taken for rational when it only comes close, and keeps its precision near 1', () => {
    const tiny = Rational.dyadic(1n, -900);
    const nearThree = log(Interval.exactly(number('8').add(tiny)), exactly('2'));
    expect(nearThree.isExact).toBe(false);
    const nearZero = log(Interval.exactly(Rational.ONE.add(tiny)), exactly('2'));
    expect(nearZero.lower.sign).toBe(1);
    expectNarrow(nearZero);
  });

  it('reaches infinity at the ends of its domain', () => {
    expect(log(between('0', 'infinity'), exactly('2')).toString()).toBe('[-infinity, infinity]');
  });

  it.each([
    ['0', '2'],
    ['-1', '2'],
    ['2', '1'],
    ['2', '0'],
  ])('refuses log(%s, %s)', (x, base) => {
    expect(() => log(exactly(x), exactly(base))).toThrow(ArithmeticError);
  });
});

describe('constants', () => {
  it('encloses e, which its series bounds in exact arithmetic', () => {
    let [sum, term] = [Rational.ZERO, Rational.ONE];
    for (let n = 1; n < 100; n++) [sum, term] = [sum.add(term), term.divide(Rational.of(n))];
    expect(euler().contains(sum) && euler().contains(sum.add(term).add(term))).toBe(true);
    expectNarrow(euler());
  });

  it("encloses π, which the partial sums of Machin's formula lie around", () => {
    const arctan = (inverse: bigint) => {
      let [last, sum] = [Rational.ZERO, Rational.ZERO];
      for (let n = 0n; n < 80n; n++)
        [last, sum] = [sum, sum.add(Rational.of((-1n) ** n, (2n * n + 1n) * inverse ** (2n * n + 1n)))];
      return Interval.between(sum, last);
    };
    const machin = arctan(5n)
      .multiply(exactly('16'))
      .subtract(arctan(239n).multiply(exactly('4')));
    expect(pi().contains(machin.lower) && pi().contains(machin.upper)).toBe(true);
    expectNarrow(pi());
  });
});

describe('a longer enclosure', () => {
  const bits = fc.integer({ min: 201, max: 1500 });
  const expectLonger = (long: Interval, usual: Interval, length: number) => {
    expect(usual.contains(long.lower) && usual.contains(long.upper)).toBe(true);
    const allowed = long.lower.abs().multiply(Rational.dyadic(1n, -length));
    expect(long.upper.subtract(long.lower).compare(allowed)).toBeLessThanOrEqual(0);
  };

  it('of a power holds it, to the bits asked for', () => {
    fc.assert(
      fc.property(positive, fraction, bits, (x, y, length) => {
        const operands = [Interval.exactly(x), Interval.exactly(y)] as const;
        const long = pow(...operands, length);
        const raised = Interval.between(long.lower.power(y.denominator), long.upper.power(y.denominator));
        expect(raised.contains(power(x, y.numerator))).toBe(true);
        expectLonger(long, pow(...operands), length);
      }),
      { numRuns: 40 },
    );
  });

  it('of a logarithm is undone by the power', () => {
    fc.assert(
      fc.property(positive, bits, (x, length) => {
        const long = log(Interval.exactly(x), exactly('3'), length);
        expect(pow(exactly('3'), long, length + 100).contains(x)).toBe(true);
        expectLonger(long, log(Interval.exactly(x), exactly('3')), length);
      }),
      { numRuns: 20 },
    );
  });

  it.each([euler, pi])('of a constant lies within each shorter one', (constant) => {
    expectLonger(constant(1000), constant(), 1000);
    expectLonger(constant(8192), constant(1000), 8192);
  });
});
