import { absolute, bitLength } from './integer.ts';
import { ImprecisionError, Interval } from './interval.ts';
import { ArithmeticError, MAX_NUMBER_BITS, Rational } from './rational.ts';

type Side = 'down' | 'up';

/** The relative precision of an enclosure: what it is unless more is asked for, and the most that is given. */
export const ENCLOSURE_BITS = { usual: 200, most: 8192 } as const;

/** Series are summed in fixed point, with enough spare bits that the result's survive twenty squarings. */
class FixedPoint {
  readonly resultBits: number;
  readonly workingBits: number;
  readonly unit: bigint;
  private half?: Interval;

  constructor(bits: number) {
    this.resultBits = Math.min(Math.ceil(bits), ENCLOSURE_BITS.most) + 16;
    this.workingBits = this.resultBits + 72;
    this.unit = 1n << BigInt(this.workingBits);
  }

  get halfLogOfTwo(): Interval {
    return (this.half ??= inverseTanh(1n, 3n, this));
  }

  /** A non-negative product of two numbers in fixed point, back in fixed point. */
  rescale(product: bigint, side: Side): bigint {
    const shift = BigInt(this.workingBits);
    return side === 'up' ? -(-product >> shift) : product >> shift;
  }
}

const USUAL = new FixedPoint(ENCLOSURE_BITS.usual);

function fixedPoint(bits = 0): FixedPoint {
  return bits > ENCLOSURE_BITS.usual ? new FixedPoint(bits) : USUAL;
}

/** The ends of an inexact operand are raised exactly only while that is cheap. */
const CHEAP_BITS = 4096;

const opposite = (side: Side): Side => (side === 'up' ? 'down' : 'up');

function tooLarge(): ArithmeticError {
  return new ArithmeticError(`the power needs more than ${MAX_NUMBER_BITS} bits`);
}

function refusal(message: string, ...operands: Interval[]): ArithmeticError {
  return new (operands.every(({ isExact }) => isExact) ? ArithmeticError : ImprecisionError)(message);
}

/** The quotient of a non-negative and a positive integer. */
function quotient(top: bigint, bottom: bigint, side: Side): bigint {
  return (side === 'up' ? top + bottom - 1n : top) / bottom;
}

/** top/bottom, for a positive bottom, rounded to about `bits` significant bits. */
function shorten(top: bigint, bottom: bigint, side: Side, bits: number): Rational {
  if (top < 0n) return shorten(-top, bottom, opposite(side), bits).negate();
  const shift = bits - bitLength(top) + bitLength(bottom);
  const scaledTop = shift > 0 ? top << BigInt(shift) : top;
  const scaledBottom = shift < 0 ? bottom << BigInt(-shift) : bottom;
  return Rational.dyadic(quotient(scaledTop, scaledBottom, side), -shift);
}

function enclose(end: (side: Side) => Rational): Interval {
  return Interval.between(end('down'), end('up'));
}

function outwards(value: Interval, { resultBits }: FixedPoint): Interval {
  return enclose((side) => {
    const end = side === 'down' ? value.lower : value.upper;
    return end.isFinite ? shorten(end.numerator, end.denominator, side, resultBits) : end;
  });
}

/** atanh z = z · Σ z^2j / (2j+1) for z = top/bottom, |z| ≤ 1/3. The factor z keeps the precision relative. */
function inverseTanh(top: bigint, bottom: bigint, fixed: FixedPoint): Interval {
  const { unit, workingBits } = fixed;
  if (top < 0n) return inverseTanh(-top, bottom, fixed).negate();
  return enclose((side) => {
    const square = quotient(top * top * unit, bottom * bottom, side);
    // All terms are positive and rounded to one side. Those left out sum to less than two units.
    let sum = side === 'up' ? 2n : 0n;
    for (let term = unit, odd = 1n; term > 1n; term = fixed.rescale(term * square, side), odd += 2n) {
      sum += quotient(term, odd, side);
    }
    return shorten(top * sum, bottom * unit, side, workingBits);
  });
}

/** ln x for x ≥ 0, from x = 2^k · m with 2/3 ≤ m ≤ 4/3, so that the two parts never cancel. */
function naturalLog(x: Rational, fixed: FixedPoint): Interval {
  if (!x.isFinite) return Interval.exactly(x);
  if (x.sign === 0) return Interval.exactly(Rational.INFINITY.negate());
  let k = bitLength(x.numerator) - bitLength(x.denominator);
  let top = x.numerator << BigInt(Math.max(-k, 0));
  let bottom = x.denominator << BigInt(Math.max(k, 0));
  if (3n * top > 4n * bottom) [bottom, k] = [2n * bottom, k + 1];
  else if (3n * top < 2n * bottom) [top, k] = [2n * top, k - 1];
  const half = fixed.halfLogOfTwo
    .multiply(Interval.exactly(Rational.of(k)))
    .add(inverseTanh(top - bottom, top + bottom, fixed));
  return half.add(half);
}

/** A bound on e^x, as the Taylor sum at x / 2^s ≤ 1/2, squared s times. */
function exponential(x: Rational, side: Side, fixed: FixedPoint): Rational {
  const { unit, workingBits } = fixed;
  if (!x.isFinite) return x.sign > 0 ? x : Rational.ZERO;
  if (x.sign < 0) {
    const inverse = exponential(x.negate(), opposite(side), fixed);
    return shorten(inverse.denominator, inverse.numerator, side, workingBits);
  }
  const whole = x.numerator / x.denominator;
  if (whole > (MAX_NUMBER_BITS - 2 * workingBits) * Math.LN2) throw tooLarge();
  const squarings = bitLength(whole) + 1;
  const reduced = quotient(x.numerator * unit, x.denominator << BigInt(squarings), side);
  // Each term is at most half the one before, so those left out sum to at most two units.
  let sum = side === 'up' ? 2n : 0n;
  for (
    let term = unit, n = 1n;
    term > 1n;
    term = quotient(fixed.rescale(term * reduced, side), n, side), n += 1n
  ) {
    sum += term;
  }
  let exponent = -workingBits;
  for (let done = 0; done < squarings; done++) {
    const dropped = 2 * bitLength(sum) - workingBits;
    sum = quotient(sum * sum, 1n << BigInt(dropped), side);
    exponent = 2 * exponent + dropped;
  }
  return Rational.dyadic(sum, exponent);
}

/** log₂ of a positive integer, to about the precision of a double. */
function binaryLog(value: bigint): number {
  const dropped = Math.max(bitLength(value) - 64, 0);
  return dropped + Math.log2(Number(value >> BigInt(dropped)));
}

/** The integer whose power `degree` is the positive `value`, if there is one. */
function integerRoot(value: bigint, degree: bigint): bigint | undefined {
  if (value === 1n || degree === 1n) return value;
  if (degree >= bitLength(value)) return undefined;
  // Newton's steps fall to the floor of the root from any start above it; the estimate only saves steps.
  const size = binaryLog(value) / Number(degree);
  const shift = Math.max(Math.floor(size) - 40, 0);
  let root = BigInt(Math.ceil(2 ** (size - shift) * (1 + 1e-8))) << BigInt(shift);
  for (;;) {
    const next = ((degree - 1n) * root + value / root ** (degree - 1n)) / degree;
    if (next >= root) return root ** degree === value ? root : undefined;
    root = next;
  }
}

/** A fraction in lowest terms has a rational root only if its numerator and denominator have integer ones. */
function rationalRoot(value: Rational, degree: bigint): Rational | undefined {
  if (degree === 1n) return value;
  const top = integerRoot(value.numerator, degree);
  const bottom = top && integerRoot(value.denominator, degree);
  return top && bottom ? Rational.of(top, bottom) : undefined;
}

/** x^y for x ≥ 0, with its limits at 0 and ∞. A rational result of over `exactBits` is only enclosed. */
function powerAt(x: Rational, y: Rational, exactBits: number, fixed: FixedPoint): Interval {
  if (y.sign === 0 || x.equals(Rational.ONE)) return Interval.ONE;
  const root = x.sign > 0 && x.isFinite && y.isFinite ? rationalRoot(x, y.denominator) : undefined;
  if (root) {
    const times = absolute(y.numerator);
    const bits = Math.max(binaryLog(root.numerator), binaryLog(root.denominator)) * Number(times);
    if (bits <= exactBits) {
      return Interval.exactly((y.sign > 0 ? root : Rational.ONE.divide(root)).power(times));
    }
    if (exactBits === MAX_NUMBER_BITS) throw tooLarge();
  }
  const { lower, upper } = naturalLog(x, fixed).multiply(Interval.exactly(y));
  return outwards(
    enclose((side) => exponential(side === 'down' ? lower : upper, side, fixed)),
    fixed,
  );
}

/** Encloses base^exponent; exact if the operands are and the result is rational. 0^0 is 1. */
export function pow(base: Interval, exponent: Interval, bits?: number): Interval {
  if (exponent.lower.sign < 0 && base.contains(Rational.ZERO)) {
    throw refusal(
      base.isExact ? 'zero has no negative power' : 'the base of a negative power cannot be told from zero',
      base,
      exponent,
    );
  }
  if (base.lower.sign < 0) {
    if (!exponent.isExact || !exponent.lower.isInteger) {
      throw refusal('a power of a negative number needs a whole exponent', base);
    }
    const mirrored = pow(base.negate().max(Interval.ZERO), exponent, bits);
    const negativePart = exponent.lower.numerator % 2n === 0n ? mirrored : mirrored.negate();
    return base.upper.sign > 0
      ? negativePart.hull(pow(base.max(Interval.ZERO), exponent, bits))
      : negativePart;
  }
  const fixed = fixedPoint(bits);
  if (base.isExact && exponent.isExact) return powerAt(base.lower, exponent.lower, MAX_NUMBER_BITS, fixed);
  // The power is monotone in each operand while the other is fixed, so its extremes lie at the corners.
  const ends = (value: Interval) => (value.isExact ? [value.lower] : [value.lower, value.upper]);
  return ends(base)
    .flatMap((x) => ends(exponent).map((y) => powerAt(x, y, CHEAP_BITS, fixed)))
    .reduce((all, corner) => all.hull(corner));
}

/**
 * log x to the base b is p/q in lowest terms only if b = c^q and x = c^p, which bounds p and q by the bits
 * of x and b. Such a fraction is so close to the ends of the enclosure that it is one of their convergents.
 */
function rationalLog(x: Rational, base: Rational, enclosure: Interval): Rational | undefined {
  const estimate = enclosure.lower.abs();
  let [top, bottom] = [estimate.numerator, estimate.denominator];
  let [p, q, lastP, lastQ] = [1n, 0n, 0n, 1n];
  while (bottom > 0n) {
    const whole = top / bottom;
    [top, bottom] = [bottom, top - whole * bottom];
    [p, q, lastP, lastQ] = [whole * p + lastP, whole * q + lastQ, p, q];
    if (p > x.bits || q > base.bits) return undefined;
    const candidate = Rational.of(enclosure.lower.sign < 0 ? -p : p, q);
    if (p === 0n || !enclosure.contains(candidate)) continue;
    const root = rationalRoot(candidate.sign < 0 ? Rational.ONE.divide(x) : x, p);
    return root && rationalRoot(base, q)?.equals(root) ? candidate : undefined;
  }
  return undefined;
}

/** Encloses the logarithm; exact if the operands are and the result is rational. */
export function log(value: Interval, base: Interval, bits?: number): Interval {
  if (value.lower.sign < 0 || value.upper.sign === 0) {
    throw refusal('a logarithm needs a positive number', value);
  }
  if (base.lower.sign <= 0 || base.contains(Rational.ONE)) {
    throw refusal('the base of a logarithm must be positive and not 1', base);
  }
  const fixed = fixedPoint(bits);
  const logOf = (x: Interval) =>
    x.isExact ? naturalLog(x.lower, fixed) : naturalLog(x.lower, fixed).hull(naturalLog(x.upper, fixed));
  const enclosure = outwards(logOf(value).divide(logOf(base)), fixed);
  if (enclosure.isExact || !value.isExact || !base.isExact) return enclosure;
  const exact = rationalLog(value.lower, base.lower, enclosure);
  return exact ? Interval.exactly(exact) : enclosure;
}

/** Encloses Euler's number. */
export function euler(bits?: number): Interval {
  const fixed = fixedPoint(bits);
  return outwards(
    enclose((side) => exponential(Rational.ONE, side, fixed)),
    fixed,
  );
}

/** Encloses π = 2 · Σ n! / (3 · 5 · … · (2n+1)). */
export function pi(bits?: number): Interval {
  const fixed = fixedPoint(bits);
  const { unit, workingBits } = fixed;
  return outwards(
    enclose((side) => {
      // Each term is less than half the one before, so those left out sum to less than twice the first.
      let [sum, term] = [0n, unit];
      for (let n = 1n; term > 1n; term = quotient(term * n, 2n * n + 1n, side), n += 1n) sum += term;
      return Rational.dyadic(side === 'up' ? sum + 2n : sum, 1 - workingBits);
    }),
    fixed,
  );
}
