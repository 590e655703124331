import {
  ArithmeticError,
  describeNumber,
  ImprecisionError,
  Interval,
  log,
  MAX_NUMBER_BITS,
  pow,
  Rational,
} from '@pincer/numeric';
import type { Operator, Type, Value } from '../expression.ts';

const HALF = Rational.of(1, 2);

/** Exact for any function that never decreases, as the ends then map to the ends. */
function monotone(value: Interval, map: (end: Rational) => Rational): Interval {
  return value.isExact
    ? Interval.exactly(map(value.lower))
    : Interval.between(map(value.lower), map(value.upper));
}

function magnitude(value: Interval): Interval {
  return value.max(value.negate()).max(Interval.ZERO);
}

function withinSize(value: Interval): Interval {
  if (value.lower.bits > MAX_NUMBER_BITS || (!value.isExact && value.upper.bits > MAX_NUMBER_BITS)) {
    throw new ArithmeticError(`the number needs more than ${MAX_NUMBER_BITS} bits`);
  }
  return value;
}

function modulo(value: Interval, divisor: Interval): Interval {
  if (divisor.lower.sign <= 0) {
    throw new ArithmeticError(`mod needs a positive divisor, not ${describeNumber(divisor.lower)}`);
  }
  if (divisor.isExact && divisor.lower.isFinite && value.lower.isFinite) {
    const periods = monotone(value.divide(divisor), (end) => end.floor());
    if (periods.isExact) return value.subtract(periods.multiply(divisor));
  }
  return Interval.between(Rational.ZERO, divisor.upper.subtract(Rational.ONE));
}

function integerPower(base: Interval, exponent: Interval): Interval {
  if (exponent.lower.sign < 0) {
    throw new ArithmeticError(
      'an integer has no negative integer power; write the base as a real number, as in 2.0',
    );
  }
  if (exponent.isExact || base.lower.sign >= 0) return pow(base, exponent);
  // The parity of the exponent is not known, so the result may have either sign.
  const size = pow(magnitude(base), exponent);
  return size.hull(size.negate());
}

/** The element that a zero-based index picks among `count`. */
export function position(index: Interval, count: number): number {
  if (!index.isExact) throw new ArithmeticError('the index is not known exactly');
  if (index.lower.sign < 0 || !index.lower.isInteger || index.lower.numerator >= count) {
    throw new ArithmeticError(`the index ${describeNumber(index.lower)} is outside 0..${count - 1}`);
  }
  return Number(index.lower.numerator);
}

/**
 * Applies an operator whose result has the given type. A number encloses the result for all values of the
 * operands. Throws an `ArithmeticError` if there is no result, or if the operands do not decide a comparison.
 */
export function applyOperator(
  operator: Operator,
  type: Type,
  operands: readonly Value[],
  enclosureBits?: number,
): Value {
  const numbers = operands as readonly Interval[];
  const [first, second] = numbers;
  switch (operator) {
    case 'not':
      return !operands[0];
    case 'and':
      return !operands.includes(false);
    case 'or':
      return operands.includes(true);
    case 'if': {
      const taken = operands.findIndex((operand, index) => index % 2 === 0 && operand === true);
      return operands[taken < 0 ? operands.length - 1 : Math.min(taken + 1, operands.length - 1)];
    }
    case 'select':
      return operands[1 + position(first, operands.length - 1)];
    case 'negate':
      return first.negate();
    case 'add':
      return numbers.reduce((sum, term) => withinSize(sum.add(term)));
    case 'subtract':
      return withinSize(first.subtract(second));
    case 'multiply':
      return numbers.reduce((product, factor) => withinSize(product.multiply(factor)));
    case 'divide':
      return withinSize(first.divide(second));
    case 'mod':
      return modulo(first, second);
    case 'min':
      return numbers.reduce((a, b) => a.min(b));
    case 'max':
      return numbers.reduce((a, b) => a.max(b));
    case 'floor':
      return monotone(first, (end) => end.floor());
    case 'ceil':
      return monotone(first, (end) => end.ceil());
    case 'round':
      return monotone(first, (end) => end.add(HALF).floor());
    case 'truncate':
      return monotone(first, (end) => (end.sign < 0 ? end.ceil() : end.floor()));
    case 'sign':
      return monotone(first, (end) => Rational.of(end.sign));
    case 'abs':
      return magnitude(first);
    case 'pow':
      return withinSize(type === 'int' ? integerPower(first, second) : pow(first, second, enclosureBits));
    case 'log':
      return log(first, second, enclosureBits);
    default: {
      if (typeof operands[0] === 'boolean') return (operands[0] === operands[1]) === (operator === '=');
      const holds = first.satisfies(operator, second);
      if (holds !== undefined) return holds;
      throw new ImprecisionError('the two sides of this comparison are too close to tell apart');
    }
  }
}
