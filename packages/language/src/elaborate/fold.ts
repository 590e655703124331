import { ArithmeticError } from '@pincer/numeric';
import { applyExactly } from '../evaluate/evaluate.ts';
import type { Expression, Literal, Operation, Operator, Type } from '../expression.ts';
import type { Span } from '../source.ts';
import { booleanLiteral, integerLiteral } from '../syntax/term.ts';
import { isLiteral, totalSize } from './item.ts';

export const ASSOCIATIVE: ReadonlySet<string> = new Set(['and', 'or', 'add', 'multiply', 'min', 'max']);

/** A longer operand stays a node of its own, or a chain of formulas would be copied once for each link. */
const LONGEST_SPLICE = 256;

function node(operator: Operator, type: Type, operands: readonly Expression[], at: Span): Operation {
  return { kind: 'operation', type, operator, operands, size: totalSize(operands, at), at };
}

function spliced(operand: Expression, operator: Operator): readonly Expression[] {
  const fits =
    operand.kind === 'operation' &&
    operand.operator === operator &&
    operand.operands.length <= LONGEST_SPLICE;
  return fits ? operand.operands : [operand];
}

/** Makes an integer real, which decides what `pow` means. Any other expression already has the type. */
export function widen(expression: Expression, type: Type): Expression {
  if (expression.type !== 'int' || type !== 'real') return expression;
  return expression.kind === 'literal'
    ? { ...expression, type }
    : node('add', type, [expression], expression.at);
}

function junction(operator: 'and' | 'or', operands: readonly Expression[], at: Span): Expression {
  const decisive = operator === 'or';
  if (operands.some((operand) => isLiteral(operand, decisive))) return booleanLiteral(decisive, at);
  const live = operands.filter((operand) => !isLiteral(operand, !decisive));
  if (live.length === 0) return booleanLiteral(!decisive, at);
  return live.length === 1 ? live[0] : node(operator, 'bool', live, at);
}

function conditional(type: Type, operands: readonly Expression[], at: Span): Expression {
  const live: Expression[] = [];
  let index = 0;
  for (; index + 1 < operands.length && !isLiteral(operands[index], true); index += 2) {
    if (!isLiteral(operands[index], false)) live.push(operands[index], operands[index + 1]);
  }
  const otherwise = operands[Math.min(index + 1, operands.length - 1)];
  return live.length === 0
    ? widen(otherwise, type)
    : node('if', type, [...live, ...spliced(otherwise, 'if')], at);
}

/** The element that a literal index picks, unless it is out of range. */
export function picked<Element>(index: Expression, elements: readonly Element[]): Element | undefined {
  if (index.kind !== 'literal' || typeof index.value === 'boolean') return undefined;
  return elements[Number(index.value.lower.numerator)];
}

/**
 * Builds an operation on operands of the right types, flattened and with its constant parts folded. A part
 * that has no value is left as it is: it is an error only if it is ever evaluated.
 */
export function fold(
  operator: Operator,
  type: Type,
  given: readonly Expression[],
  at: Span,
  enclosureBits?: number,
): Expression {
  if (operator === 'if') return conditional(type, given, at);
  if (operator === 'select') {
    const element = picked(given[0], given.slice(1));
    return element ? widen(element, type) : node(operator, type, given, at);
  }
  const isAssociative = ASSOCIATIVE.has(operator);
  const isNested =
    isAssociative && given.some((operand) => operand.kind === 'operation' && operand.operator === operator);
  const operands = isNested ? given.flatMap((operand) => spliced(operand, operator)) : given;
  if (operator === 'and' || operator === 'or') return junction(operator, operands, at);
  if (isAssociative && operands.length === 1) return widen(operands[0], type);
  const plain = node(operator, type, operands, at);
  const operation =
    enclosureBits && (operator === 'pow' || operator === 'log') ? { ...plain, enclosureBits } : plain;
  if (!operands.every((operand): operand is Literal => operand.kind === 'literal')) return operation;
  try {
    return {
      kind: 'literal',
      type,
      value: applyExactly(
        operation,
        operands.map(({ value }) => value),
      ),
      at,
    };
  } catch (error) {
    if (error instanceof ArithmeticError) return operation;
    throw error;
  }
}

/** `value` where the condition holds, and elsewhere an error with the given message. */
export function checked(condition: Expression, value: Expression, fault: string, at: Span): Expression {
  if (isLiteral(condition, true)) return value;
  const index = fold('if', 'int', [condition, integerLiteral(0, at), integerLiteral(1, at)], at);
  return { ...node('select', value.type, [index, value], at), fault };
}
