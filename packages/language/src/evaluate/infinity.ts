import { ArithmeticError, Interval, Rational } from '@pincer/numeric';
import type { Operation, Operator, Value } from '../expression.ts';
import { applyOperator } from './operators.ts';

const ABSORBING: ReadonlySet<Operator> = new Set(['<', '<=', '>', '>=', '=', '!=', 'min', 'max'] as const);

export function isInfinite(value: Value): boolean {
  return typeof value !== 'boolean' && !(value.lower.isFinite && value.upper.isFinite);
}

/** Whether the operator may turn the ±∞ of a division by zero into an ordinary value. */
export function absorbsInfinity(operator: Operator): boolean {
  return ABSORBING.has(operator);
}

/**
 * As `applyOperator`, but a number other than 0, over 0, is ±∞. That goes on through real arithmetic wherever the
 * limit is beyond doubt, so ∞ − ∞, 0 · ∞ and ∞ / ∞ have no value, and no integer is infinite.
 */
export function applyWithInfinity(
  { operator, type, enclosureBits }: Pick<Operation, 'operator' | 'type' | 'enclosureBits'>,
  operands: readonly Interval[],
): Value {
  const [first, second] = operands;
  const mayBeZero = (operand: Interval) => operand.contains(Rational.ZERO);
  if (operator === 'divide' && second.isExact && second.lower.sign === 0 && !mayBeZero(first)) {
    return Interval.exactly(first.lower.sign > 0 ? Rational.INFINITY : Rational.INFINITY.negate());
  }
  if (!operands.some(isInfinite)) return applyOperator(operator, type, operands, enclosureBits);
  if (type !== 'int' && !(operator === 'multiply' && operands.some(mayBeZero))) {
    const result = applyOperator(operator, type, operands, enclosureBits);
    if (!isInfinite(result) || (result as Interval).isExact) return result;
  }
  throw new ArithmeticError('this has no value for an infinite number');
}
