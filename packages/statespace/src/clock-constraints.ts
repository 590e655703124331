import { describeExpression, evaluate, InputError } from '@pincer/language';
import type { Expression, Model, Operation, Operator, Value } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import { rangeOver, toInteger } from './ranges.ts';
import { literal, operation, postorder, variablesOf } from './walk.ts';

/** A comparison of one clock with something that no clock enters. */
export interface ClockConstraint {
  readonly node: Operation;
  readonly clock: number;
  readonly bound: Expression;
}

const POSITIVE = 1;
const NEGATIVE = 2;
const BOTH = POSITIVE | NEGATIVE;
const CLOSED: readonly Operator[] = ['<=', '>=', '='];
const OPEN: readonly Operator[] = ['<', '>', '!='];
const MAX_ENUMERATED = 100_000;
const MAX_CLOCK_CONSTANT = 2 ** 30;
/** No clock counts this far. */
const BEYOND = Number.MAX_SAFE_INTEGER;

/** The nodes of an expression that depend on a clock, operands first. */
function timedNodes(model: Model, root: Expression): Set<Expression> {
  const timed = new Set<Expression>();
  for (const node of postorder(root)) {
    const isClock = node.kind === 'variable' && model.variables[node.variable].isClock;
    if (isClock || (node.kind === 'operation' && node.operands.some((operand) => timed.has(operand))))
      timed.add(node);
  }
  return timed;
}

/** Refuses an expression that reads a clock. `role` completes "a clock cannot be read in …". */
export function refuseClocks(model: Model, expression: Expression, role: string): void {
  for (const node of timedNodes(model, expression)) {
    const name = describeExpression(node, model);
    throw InputError.of(
      'clock',
      `the clock ${name} is read in ${role}, where digital clocks are not sound`,
      node.at,
    );
  }
}

/**
 * The clock constraints of a guard or an invariant. Digital clocks are sound only if each is closed, once the
 * negations above it are taken into account, and compares a single clock: any other is refused.
 */
export function clockConstraints(model: Model, root: Expression): ClockConstraint[] {
  const timed = timedNodes(model, root);
  const constraints: ClockConstraint[] = [];
  const polarities = new Map([[root, POSITIVE]]);
  for (const node of [...timed].reverse()) {
    const polarity = polarities.get(node);
    if (polarity === undefined || node.kind !== 'operation') continue;
    const refusal = (cause: string): InputError =>
      InputError.of('clock', `the clock constraint ${describeExpression(node, model)} ${cause}`, node.at);

    if (node.operands.some((operand) => operand.type === 'bool')) {
      node.operands.forEach((operand, index) => {
        if (operand.type !== 'bool' && timed.has(operand)) throw refusal('picks an array element by a clock');
        polarities.set(operand, (polarities.get(operand) ?? 0) | operandPolarity(node, index, polarity));
      });
      continue;
    }
    const [clock, bound] = timed.has(node.operands[0]) ? node.operands : node.operands.toReversed();
    if ([...variablesOf(node)].filter((variable) => model.variables[variable].isClock).length > 1) {
      throw refusal('is diagonal (it relates two clocks), and digital clocks are not sound for that');
    }
    if (clock.kind !== 'variable' || timed.has(bound)) {
      throw refusal('is not supported: write the clock alone on one side of the comparison');
    }
    if (polarity & POSITIVE && !CLOSED.includes(node.operator)) {
      throw refusal('is strict, and digital clocks are sound only with <=, >= and =');
    }
    if (polarity & NEGATIVE && !OPEN.includes(node.operator)) {
      throw refusal('is negated, which makes it strict, and digital clocks are sound only with <=, >= and =');
    }
    constraints.push({ node, clock: clock.variable, bound });
  }
  return constraints;
}

function operandPolarity({ operator, operands }: Operation, index: number, polarity: number): number {
  if (operator === 'not') return polarity === BOTH ? BOTH : polarity ^ BOTH;
  if (operator === 'if') return index % 2 === 1 || index === operands.length - 1 ? polarity : BOTH;
  return operator === '=' || operator === '!=' ? BOTH : polarity;
}

/** An integer that `bound` never exceeds. It refuses a bound that may be a fraction or has no such limit. */
export function largestValue(model: Model, bound: Expression): number {
  const refusal = (cause: string): InputError =>
    InputError.of(
      'clock',
      `digital clocks need ${cause}, and ${describeExpression(bound, model)} may not be`,
      bound.at,
    );
  const rangeOf = (variable: number): { lowest: number; highest: number } | undefined => {
    const { type, lowest, highest } = model.variables[variable];
    return type === 'real' ? undefined : type === 'bool' ? { lowest: 0, highest: 1 } : { lowest, highest };
  };
  const range = rangeOver(postorder(bound), rangeOf);
  if (range && range.highest <= MAX_CLOCK_CONSTANT) return range.highest;

  const read = [...variablesOf(bound)].map((variable) => ({
    variable,
    ...(rangeOf(variable) ?? { lowest: 0, highest: Infinity }),
  }));
  const combinations = read.reduce((count, { lowest, highest }) => count * (highest - lowest + 1), 1);
  const tooLarge = (): InputError =>
    refusal(`clock bounds that are whole numbers below ${MAX_CLOCK_CONSTANT}`);
  if (combinations > MAX_ENUMERATED) throw tooLarge();
  // Under `min` and `max`, as in a comparison, a division by zero may have a value.
  const ends = [literal(BEYOND, bound.at), literal(-1, bound.at)];
  const clamped = operation(
    'max',
    'real',
    [operation('min', 'real', [bound, ends[0]], bound.at), ends[1]],
    bound.at,
  );
  const valueAt = (read: (variable: number) => Value): number | undefined => {
    for (const expression of [bound, clamped]) {
      try {
        const value = toInteger(evaluate(expression, read));
        return expression === clamped && value === BEYOND ? undefined : value;
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
      }
    }
    return undefined;
  };
  let largest = 0;
  for (let combination = 0; combination < combinations; combination++) {
    const values = new Map<number, boolean | Interval>();
    let rest = combination;
    for (const { variable, lowest, highest } of read) {
      const value = lowest + (rest % (highest - lowest + 1));
      rest = Math.floor(rest / (highest - lowest + 1));
      values.set(
        variable,
        model.variables[variable].type === 'bool' ? value === 1 : Interval.exactly(Rational.of(value)),
      );
    }
    const value = valueAt((variable) => values.get(variable) ?? false);
    // No clock meets an infinite bound. If one without a value is reached, exploration reports the fault.
    if (value === undefined) continue;
    if (!(value <= MAX_CLOCK_CONSTANT)) throw tooLarge();
    largest = Math.max(largest, value);
  }
  return largest;
}
