import { ArithmeticError, Rational } from './rational.ts';

/** Arithmetic that might have a result if the enclosures of its operands were narrower. */
export class ImprecisionError extends ArithmeticError {}

/**
 * A real number known to lie between two rationals; it is exact when they are equal. Every operation
 * returns an interval that holds its result for all values of the operands.
 */
export class Interval {
  static readonly ZERO = Interval.exactly(Rational.ZERO);
  static readonly ONE = Interval.exactly(Rational.ONE);

  private constructor(
    readonly lower: Rational,
    readonly upper: Rational,
  ) {}

  static exactly(value: Rational): Interval {
    return new Interval(value, value);
  }

  static between(lower: Rational, upper: Rational): Interval {
    return new Interval(lower, lower.equals(upper) ? lower : upper);
  }

  get isExact(): boolean {
    return this.lower === this.upper;
  }

  contains(value: Rational): boolean {
    return this.lower.compare(value) <= 0 && value.compare(this.upper) <= 0;
  }

  negate(): Interval {
    return Interval.between(this.upper.negate(), this.lower.negate());
  }

  add(other: Interval): Interval {
    if (this.isExact && other.isExact) return Interval.exactly(this.lower.add(other.lower));
    return Interval.between(this.lower.add(other.lower), this.upper.add(other.upper));
  }

  subtract(other: Interval): Interval {
    return this.add(other.negate());
  }

  multiply(other: Interval): Interval {
    if (this.isExact && other.isExact) return Interval.exactly(this.lower.multiply(other.lower));
    const corners = [this.lower, this.upper].flatMap((x) => [
      x.multiply(other.lower),
      x.multiply(other.upper),
    ]);
    return Interval.between(
      corners.reduce((a, b) => a.min(b)),
      corners.reduce((a, b) => a.max(b)),
    );
  }

  divide(other: Interval): Interval {
    if (this.isExact && other.isExact) return Interval.exactly(this.lower.divide(other.lower));
    if (other.contains(Rational.ZERO)) {
      throw other.isExact
        ? new ArithmeticError('division by zero')
        : new ImprecisionError('the divisor cannot be told from zero');
    }
    return this.multiply(
      Interval.between(Rational.ONE.divide(other.upper), Rational.ONE.divide(other.lower)),
    );
  }

  min(other: Interval): Interval {
    return Interval.between(this.lower.min(other.lower), this.upper.min(other.upper));
  }

  max(other: Interval): Interval {
    return Interval.between(this.lower.max(other.lower), this.upper.max(other.upper));
  }

  /** The smallest interval that holds both. */
  hull(other: Interval): Interval {
    return Interval.between(this.lower.min(other.lower), this.upper.max(other.upper));
  }

  /** What two enclosures of the same number say together. */
  intersect(other: Interval): Interval {
    return Interval.between(this.lower.max(other.lower), this.upper.min(other.upper));
  }

  /** Whether the relation holds for all values of the two, for none (false), or for some (undefined). */
  satisfies(relation: Relation, other: Interval): boolean | undefined {
    switch (relation) {
      case '<':
        return this.upper.compare(other.lower) < 0 || (this.lower.compare(other.upper) < 0 && undefined);
      case '<=':
        return this.upper.compare(other.lower) <= 0 || (this.lower.compare(other.upper) <= 0 && undefined);
      case '>':
        return other.satisfies('<', this);
      case '>=':
        return other.satisfies('<=', this);
      case '=':
        if (this.satisfies('<', other) || other.satisfies('<', this)) return false;
        return (this.isExact && other.isExact) || undefined;
      case '!=': {
        const equal = this.satisfies('=', other);
        return equal === undefined ? undefined : !equal;
      }
    }
  }

  toString(): string {
    return this.isExact ? this.lower.toString() : `[${this.lower.toString()}, ${this.upper.toString()}]`;
  }
}

export type Relation = '<' | '<=' | '>' | '>=' | '=' | '!=';
