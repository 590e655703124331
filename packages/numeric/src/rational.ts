import { absolute, bitLength, gcd } from './integer.ts';

/** Arithmetic that has no result, such as a division by zero. The message is fit to show to a user. */
export class ArithmeticError extends Error {}

/** The most binary digits that a number written in a model, or computed from one, may have. */
export const MAX_NUMBER_BITS = 1 << 20;

const DECIMAL = /^([-+]?)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i;
const FRACTION = /^([-+]?\d+)\/(\d+)$/;

/**
 * An exact fraction in lowest terms with a positive denominator, or ±∞ as ±1/0.
 * As in measure theory, 0 · ∞ is 0.
 */
export class Rational {
  static readonly ZERO = new Rational(0n, 1n);
  static readonly ONE = new Rational(1n, 1n);
  static readonly INFINITY = new Rational(1n, 0n);

  private constructor(
    readonly numerator: bigint,
    readonly denominator: bigint,
  ) {}

  static of(numerator: bigint | number, denominator: bigint | number = 1n): Rational {
    const top = BigInt(numerator);
    const bottom = BigInt(denominator);
    if (bottom === 1n) return new Rational(top, 1n);
    if (bottom === 0n) throw new ArithmeticError('division by zero');
    const divisor = bottom < 0n ? -gcd(top, bottom) : gcd(top, bottom);
    return new Rational(top / divisor, bottom / divisor);
  }

  /** significand · 2^exponent. */
  static dyadic(significand: bigint, exponent: number): Rational {
    if (significand === 0n) return Rational.ZERO;
    if (exponent >= 0) return new Rational(significand << BigInt(exponent), 1n);
    const twos = Math.min(bitLength(significand & -significand) - 1, -exponent);
    return new Rational(significand >> BigInt(twos), 1n << BigInt(-exponent - twos));
  }

  /** The exact value of a double. */
  static fromNumber(value: number): Rational {
    if (Number.isInteger(value)) return new Rational(BigInt(value), 1n);
    if (Number.isNaN(value)) throw new RangeError('NaN has no value');
    if (!Number.isFinite(value)) return new Rational(value > 0 ? 1n : -1n, 0n);
    let scaled = value;
    let exponent = 0;
    // Scaling by a power of two is exact, and a fraction is below 2^52, so it cannot overflow.
    for (; !Number.isInteger(scaled); exponent -= 64) scaled *= 2 ** 64;
    return Rational.dyadic(BigInt(scaled), exponent);
  }

  /** Reads `3`, `-0.25`, `1e-6`, `3/8` or `infinity`; undefined for any other text. */
  static parse(text: string): Rational | undefined {
    if (text === 'infinity') return Rational.INFINITY;
    if (text === '-infinity') return Rational.INFINITY.negate();
    const fraction = FRACTION.exec(text);
    if (fraction) return Rational.of(BigInt(fraction[1]), BigInt(fraction[2]));
    const decimal = DECIMAL.exec(text);
    if (!decimal) return undefined;
    const [, sign, whole, part = '', exponent = '0'] = decimal;
    if (whole + part === '') return undefined;
    const shift = Number(exponent) - part.length;
    if (Math.max(Math.abs(shift), whole.length + part.length) * Math.log2(10) > MAX_NUMBER_BITS) {
      throw new ArithmeticError(`the number needs more than ${MAX_NUMBER_BITS} bits`);
    }
    const digits = BigInt(sign + whole + part);
    const power = 10n ** BigInt(Math.abs(shift));
    return shift < 0 ? Rational.of(digits, power) : new Rational(digits * power, 1n);
  }

  get sign(): -1 | 0 | 1 {
    return this.numerator > 0n ? 1 : this.numerator < 0n ? -1 : 0;
  }

  get isInteger(): boolean {
    return this.denominator === 1n;
  }

  get isFinite(): boolean {
    return this.denominator !== 0n;
  }

  /** The binary digits of the longer of numerator and denominator. */
  get bits(): number {
    const top = absolute(this.numerator);
    return bitLength(top > this.denominator ? top : this.denominator);
  }

  negate(): Rational {
    return new Rational(-this.numerator, this.denominator);
  }

  abs(): Rational {
    return this.numerator < 0n ? this.negate() : this;
  }

  add(other: Rational): Rational {
    if (!this.isFinite || !other.isFinite) {
      if (this.equals(other.negate())) throw new ArithmeticError('infinity minus infinity has no value');
      return this.isFinite ? other : this;
    }
    if (this.numerator === 0n) return other;
    if (other.numerator === 0n) return this;
    // Only a factor that the denominators share can cancel, which keeps the operands of gcd short.
    const shared = gcd(this.denominator, other.denominator);
    const mine = this.denominator / shared;
    const top = this.numerator * (other.denominator / shared) + other.numerator * mine;
    if (top === 0n) return Rational.ZERO;
    const divisor = shared === 1n ? 1n : gcd(top, shared);
    return new Rational(top / divisor, mine * (other.denominator / divisor));
  }

  subtract(other: Rational): Rational {
    return this.add(other.negate());
  }

  multiply(other: Rational): Rational {
    if (this.numerator === 0n || other.numerator === 0n) return Rational.ZERO;
    if (this.numerator === this.denominator) return other;
    if (!this.isFinite || !other.isFinite) return new Rational(BigInt(this.sign * other.sign), 0n);
    const first = gcd(this.numerator, other.denominator);
    const second = gcd(other.numerator, this.denominator);
    return new Rational(
      (this.numerator / first) * (other.numerator / second),
      (this.denominator / second) * (other.denominator / first),
    );
  }

  divide(other: Rational): Rational {
    if (other.numerator === 0n) throw new ArithmeticError('division by zero');
    if (!this.isFinite && !other.isFinite) throw new ArithmeticError('infinity over infinity has no value');
    return this.multiply(new Rational(BigInt(other.sign) * other.denominator, absolute(other.numerator)));
  }

  /** A whole, non-negative power of a finite number. Powers of coprime integers are coprime. */
  power(exponent: bigint): Rational {
    return new Rational(this.numerator ** exponent, this.denominator ** exponent);
  }

  compare(other: Rational): -1 | 0 | 1 {
    const alike = this.denominator === other.denominator;
    const left = alike ? this.numerator : this.numerator * other.denominator;
    const right = alike ? other.numerator : other.numerator * this.denominator;
    return left < right ? -1 : left > right ? 1 : 0;
  }

  equals(other: Rational): boolean {
    return this.numerator === other.numerator && this.denominator === other.denominator;
  }

  min(other: Rational): Rational {
    return this.compare(other) <= 0 ? this : other;
  }

  max(other: Rational): Rational {
    return this.compare(other) >= 0 ? this : other;
  }

  /** The greatest integer that is not above this; ±∞ stays. */
  floor(): Rational {
    if (this.isInteger || !this.isFinite) return this;
    return new Rational(this.numerator / this.denominator - (this.numerator < 0n ? 1n : 0n), 1n);
  }

  ceil(): Rational {
    return this.negate().floor().negate();
  }

  /** `3`, `49/128` or `infinity`. */
  toString(): string {
    if (!this.isFinite) return this.numerator > 0n ? 'infinity' : '-infinity';
    return this.isInteger ? `${this.numerator}` : `${this.numerator}/${this.denominator}`;
  }
}

/** The largest number of which two finite numbers are both whole multiples; 0 if both are 0. */
export function commonMeasure(first: Rational, second: Rational): Rational {
  const top = gcd(first.numerator * second.denominator, second.numerator * first.denominator);
  return Rational.of(top, first.denominator * second.denominator);
}
