import { ArithmeticError, ImprecisionError, type Interval } from '@pincer/numeric';
import type { Expression, Operation, Value } from '../expression.ts';
import type { Model } from '../model.ts';
import { InputError } from '../source.ts';
import { describeExpression } from './describe.ts';
import { applyOperator, position } from './operators.ts';

/** Small expressions are quicker without a table of results; past this many operations shared nodes use one. */
const REMEMBER_AFTER = 64;

interface Frame {
  readonly node: Operation;
  /** The operand that is being evaluated. */
  index: number;
  readonly values: Value[];
}

/** Applies an operator to known operands as a model does, where an integer must be exact. */
export function applyExactly(
  { operator, type, enclosureBits }: Operation,
  operands: readonly Value[],
): Value {
  const result = applyOperator(operator, type, operands, enclosureBits);
  if (type === 'int' && !(result as Interval).isExact) {
    throw new ImprecisionError(
      'the number is too close to where the result jumps to tell which side it is on',
    );
  }
  return result;
}

/** Takes the value of the current operand. Returns the result, or moves on to the next operand needed. */
function advance(frame: Frame, value: Value): Value | undefined {
  const { operator, operands } = frame.node;
  const isLast = frame.index === operands.length - 1;
  if (operator === 'and' || operator === 'or') {
    if (isLast || value === (operator === 'or')) return value;
    frame.index += 1;
  } else if (operator === 'if') {
    if (isLast || frame.index % 2 === 1) return value;
    frame.index += value ? 1 : 2;
  } else if (operator === 'select') {
    if (frame.index > 0) return value;
    frame.index = 1 + position(value as Interval, operands.length - 1);
  } else {
    frame.values.push(value);
    if (isLast) return applyExactly(frame.node, frame.values);
    frame.index += 1;
  }
  return undefined;
}

/** The exact value of an expression. Throws an `InputError` at the node that has none; `model` names its variables. */
export function evaluate(
  expression: Expression,
  read: (variable: number) => Value,
  model: Pick<Model, 'variables'> = { variables: [] },
): Value {
  const stack: Frame[] = [];
  let known: Map<Operation, Value> | undefined;
  let operations = 0;
  for (let next = expression; ;) {
    let value: Value | undefined;
    if (next.kind === 'literal') value = next.value;
    else if (next.kind === 'variable') value = read(next.variable);
    else if (next.operands.length === 0) value = applyExactly(next, []);
    else if ((value = known?.get(next)) === undefined) stack.push({ node: next, index: 0, values: [] });

    while (value !== undefined) {
      if (stack.length === 0) return value;
      const frame = stack[stack.length - 1];
      try {
        value = advance(frame, value);
      } catch (error) {
        if (!(error instanceof ArithmeticError)) throw error;
        const { fault, at } = frame.node;
        const isIrrational = frame.values.some((operand) => typeof operand !== 'boolean' && !operand.isExact);
        const quoted = isIrrational ? `: ${describeExpression(frame.node, model)}` : '';
        throw InputError.of('arithmetic', fault ?? error.message + quoted, at, {
          isImprecise: error instanceof ImprecisionError,
        });
      }
      if (value === undefined) break;
      stack.pop();
      if (++operations > REMEMBER_AFTER) (known ??= new Map()).set(frame.node, value);
    }
    const { node, index } = stack[stack.length - 1];
    next = node.operands[index];
  }
}
