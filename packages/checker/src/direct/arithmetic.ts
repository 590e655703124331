import { BinaryFloats, Rational, toFloat, type BinaryFloat } from '@pincer/numeric';
import { COST, type Budget } from '../budget.ts';

/** What elimination needs of its non-negative numbers. It never subtracts. Each operation goes on the budget. */
export interface Arithmetic<T> {
  readonly zero: T;
  readonly budget: Budget;
  add(first: T, second: T): T;
  multiply(first: T, second: T): T;
  divide(first: T, second: T): T;
  compare(first: T, second: T): number;
  /** How many bits a number takes. */
  length(value: T): number;
}

export class Fractions implements Arithmetic<Rational> {
  readonly zero = Rational.ZERO;

  constructor(readonly budget: Budget) {}

  add(first: Rational, second: Rational): Rational {
    this.charge(first, second);
    return first.add(second);
  }

  multiply(first: Rational, second: Rational): Rational {
    this.charge(first, second);
    return first.multiply(second);
  }

  divide(first: Rational, second: Rational): Rational {
    this.charge(first, second);
    return first.divide(second);
  }

  compare(first: Rational, second: Rational): number {
    return first.compare(second);
  }

  length(value: Rational): number {
    return value.bits;
  }

  private charge({ bits: first }: Rational, { bits: second }: Rational): void {
    this.budget.spend(COST.fraction(Math.min(first, second), Math.max(first, second)));
  }
}

/** As a fraction, a float below 2 to this power would be too long to work with. */
const LEAST_EXPONENT = -(2 ** 22);
/** Below 2 to this power, every number rounds to the same doubles. */
const BELOW_DOUBLES = -1100;

export class Floats implements Arithmetic<BinaryFloat> {
  readonly zero: BinaryFloat;
  private readonly floats: BinaryFloats;
  private readonly cost: number;

  constructor(
    private readonly bits: number,
    private readonly direction: 'down' | 'up',
    readonly budget: Budget,
  ) {
    this.floats = new BinaryFloats(bits, direction);
    this.zero = this.floats.zero;
    this.cost = COST.float(bits);
  }

  add(first: BinaryFloat, second: BinaryFloat): BinaryFloat {
    return this.charged().add(first, second);
  }

  multiply(first: BinaryFloat, second: BinaryFloat): BinaryFloat {
    return this.charged().multiply(first, second);
  }

  divide(first: BinaryFloat, second: BinaryFloat): BinaryFloat {
    return this.charged().divide(first, second);
  }

  compare(first: BinaryFloat, second: BinaryFloat): number {
    return this.floats.compare(first, second);
  }

  length(): number {
    return this.bits;
  }

  fromRational(value: Rational): BinaryFloat {
    return this.charged().fromRational(value);
  }

  /** 2^exponent. */
  power(exponent: number): BinaryFloat {
    return this.fromRational(Rational.dyadic(1n, exponent));
  }

  /** Exact, except that a number below 2^`least` moves in this direction, to 0 or to that power. */
  toRational(value: BinaryFloat, least = LEAST_EXPONENT): Rational {
    if (value.significand === 0n || value.exponent + this.bits > least) return this.floats.toRational(value);
    return this.direction === 'down' ? Rational.ZERO : Rational.dyadic(1n, least);
  }

  /** Rounded in this direction. */
  toDouble(value: BinaryFloat): number {
    return toFloat(this.toRational(value, BELOW_DOUBLES), this.direction);
  }

  private charged(): BinaryFloats {
    this.budget.spend(this.cost);
    return this.floats;
  }
}

/** Rounded to nearest, and so only good for proposals. */
export class Doubles implements Arithmetic<number> {
  readonly zero = 0;

  constructor(readonly budget: Budget) {}

  add(first: number, second: number): number {
    return first + second;
  }

  multiply(first: number, second: number): number {
    return first * second;
  }

  divide(first: number, second: number): number {
    return first / second;
  }

  compare(first: number, second: number): number {
    return first - second;
  }

  length(): number {
    return 64;
  }
}
