import type { Draw, Expression, Literal, Operator, Span, Type } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import { toInteger } from './ranges.ts';

/** The distinct nodes of an expression, operands first, leaving out what is `known` and all below it. */
export function postorder(
  root: Expression,
  known: { has(node: Expression): boolean } = new Set(),
): Expression[] {
  const order: Expression[] = [];
  const seen = new Set<Expression>();
  const stack = [{ node: root, next: 0 }];
  if (known.has(root)) return order;
  while (stack.length > 0) {
    const frame = stack[stack.length - 1];
    const operand = frame.node.kind === 'operation' ? frame.node.operands.at(frame.next++) : undefined;
    if (!operand) {
      order.push(frame.node);
      stack.pop();
    } else if (!seen.has(operand) && !known.has(operand)) {
      seen.add(operand);
      stack.push({ node: operand, next: 0 });
    }
  }
  return order;
}

export function variablesOf(root: Expression): Set<number> {
  return new Set(postorder(root).flatMap((node) => (node.kind === 'variable' ? [node.variable] : [])));
}

/** The variables on which the outcomes of a draw depend. */
export function drawnFrom({ isNeeded, operands }: Draw): Set<number> {
  return new Set([isNeeded, ...operands].flatMap((operand) => [...variablesOf(operand)]));
}

/** The parts of a conjunction, from the left. */
export function conjunctsOf(root: Expression): Expression[] {
  const conjuncts: Expression[] = [];
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (node.kind === 'operation' && node.operator === 'and') {
      for (const operand of node.operands.toReversed()) stack.push(operand);
    } else if (node.kind !== 'literal' || node.value !== true) {
      conjuncts.push(node);
    }
  }
  return conjuncts;
}

/** The variable that a condition gives one value, and that value. */
export function fixedBy(condition: Expression): { variable: number; value: number } | undefined {
  if (condition.kind === 'variable') return { variable: condition.variable, value: 1 };
  if (condition.kind !== 'operation') return undefined;
  const [first, second] = condition.operands;
  if (condition.operator === 'not' && first.kind === 'variable')
    return { variable: first.variable, value: 0 };
  if (condition.operator !== '=') return undefined;
  const [read, constant] = first.kind === 'variable' ? [first, second] : [second, first];
  if (read.kind !== 'variable' || constant.kind !== 'literal') return undefined;
  const value = toInteger(constant.value);
  return Number.isNaN(value) ? undefined : { variable: read.variable, value };
}

export function operation(
  operator: Operator,
  type: Type,
  operands: readonly Expression[],
  at: Span,
): Expression {
  return { kind: 'operation', operator, type, operands, at };
}

export function literal(value: number | boolean, at: Span): Literal {
  return typeof value === 'boolean'
    ? { kind: 'literal', type: 'bool', value, at }
    : { kind: 'literal', type: 'int', value: Interval.exactly(Rational.of(value)), at };
}

/** The conjunction or disjunction of any number of conditions. */
export function junction(operator: 'and' | 'or', operands: readonly Expression[], at: Span): Expression {
  if (operands.length === 0) return literal(operator === 'and', at);
  return operands.length === 1 ? operands[0] : operation(operator, 'bool', operands, at);
}
