import { ArithmeticError, ImprecisionError, type Interval } from '@pincer/numeric';
import type { Expression, Operation, Value } from '../expression.ts';
import type { Model } from '../model.ts';
import { InputError } from '../source.ts';
import { describeExpression } from './describe.ts';
import { absorbsInfinity, applyWithInfinity, isInfinite } from './infinity.ts';
import { applyOperator, position } from './operators.ts';

/** Small expressions are quicker without a table of results; past this many operations shared nodes use one. */
const REMEMBER_AFTER = 64;

export interface EvaluationContext extends Pick<Model, 'variables'> {
  /** Hears of a division by zero whose ±∞ went into the value through a comparison, `min` or `max`. */
  onInfinity?(division: Operation, read: (variable: number) => Value): void;
}

/** What a node without a value gives. It is an error unless another operand of an `and` or `or` decides. */
class Fault {
  constructor(
    readonly node: Operation,
    readonly cause?: ArithmeticError,
    readonly isIrrational = false,
  ) {}

  toError(context: EvaluationContext): InputError {
    const { node, cause } = this;
    const quoted = this.isIrrational ? `: ${describeExpression(node, context)}` : '';
    const message = node.fault ?? (cause?.message ?? 'division by zero') + quoted;
    return InputError.of('arithmetic', message, node.at, { isImprecise: cause instanceof ImprecisionError });
  }
}

/** A number that came of a division by zero. It is a fault of that division unless it is absorbed. */
class Overflow extends Fault {
  constructor(
    division: Operation,
    readonly value: Interval,
  ) {
    super(division);
  }
}

type Outcome = Value | Fault;

interface Frame {
  readonly node: Operation;
  /** The operand that is being evaluated. */
  index: number;
  readonly values: Value[];
  /** Of the first operand that had one. */
  fault?: Fault;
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

function isDivisionByZero({ node, values }: Frame): boolean {
  const divisor = values[1] as Interval;
  return node.operator === 'divide' && divisor.isExact && divisor.lower.sign === 0;
}

function apply(frame: Frame): Outcome {
  const { node, values, fault } = frame;
  if (!fault && !isDivisionByZero(frame)) return applyExactly(node, values);
  const result = applyWithInfinity(node, values as Interval[]);
  if (absorbsInfinity(node.operator) && !isInfinite(result)) return result;
  return node.type === 'real'
    ? new Overflow(fault?.node ?? node, result as Interval)
    : new Fault(fault?.node ?? node);
}

/** Takes the outcome of the current operand. Returns that of the node, or moves on to the next operand needed. */
function advance(frame: Frame, outcome: Outcome): Outcome | undefined {
  const { operator, operands } = frame.node;
  const isLast = frame.index === operands.length - 1;
  if (operator === 'and' || operator === 'or') {
    if (outcome === (operator === 'or')) return outcome;
    if (outcome instanceof Fault) frame.fault ??= outcome;
    if (isLast) return frame.fault ?? outcome;
    frame.index += 1;
  } else if (outcome instanceof Fault && !(outcome instanceof Overflow)) {
    return outcome;
  } else if (operator === 'if') {
    if (isLast || frame.index % 2 === 1) return outcome;
    frame.index += outcome ? 1 : 2;
  } else if (operator === 'select') {
    if (frame.index > 0) return outcome;
    frame.index = 1 + position(outcome as Interval, operands.length - 1);
  } else {
    if (outcome instanceof Overflow) frame.fault ??= outcome;
    frame.values.push(outcome instanceof Overflow ? outcome.value : outcome);
    if (isLast) return apply(frame);
    frame.index += 1;
  }
  return undefined;
}

/** The exact value of an expression. Throws an `InputError` at the node that has none. */
export function evaluate(
  expression: Expression,
  read: (variable: number) => Value,
  context: EvaluationContext = { variables: [] },
): Value {
  const stack: Frame[] = [];
  let known: Map<Operation, Outcome> | undefined;
  let absorbed: Operation | undefined;
  let operations = 0;
  for (let next = expression; ;) {
    let outcome: Outcome | undefined;
    if (next.kind === 'literal') outcome = next.value;
    else if (next.kind === 'variable') outcome = read(next.variable);
    else if (next.operands.length === 0) outcome = applyExactly(next, []);
    else if ((outcome = known?.get(next)) === undefined) stack.push({ node: next, index: 0, values: [] });

    while (outcome !== undefined) {
      if (stack.length === 0) {
        if (outcome instanceof Fault) throw outcome.toError(context);
        if (absorbed) context.onInfinity?.(absorbed, read);
        return outcome;
      }
      const frame = stack[stack.length - 1];
      const { node, values } = frame;
      try {
        outcome = advance(frame, outcome);
      } catch (error) {
        if (!(error instanceof ArithmeticError)) throw error;
        const isIrrational = values.some((operand) => typeof operand !== 'boolean' && !operand.isExact);
        outcome = new Fault(frame.fault?.node ?? node, frame.fault ? undefined : error, isIrrational);
      }
      if (outcome === undefined) break;
      if (frame.fault instanceof Overflow && !(outcome instanceof Fault)) absorbed ??= frame.fault.node;
      stack.pop();
      if (++operations > REMEMBER_AFTER) (known ??= new Map()).set(node, outcome);
    }
    const { node, index } = stack[stack.length - 1];
    next = node.operands[index];
  }
}
