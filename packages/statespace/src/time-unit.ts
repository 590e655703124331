import type { Expression, Model } from '@pincer/language';
import { commonMeasure, Rational } from '@pincer/numeric';
import { clockConstraints } from './clock-constraints.ts';
import { postorder } from './walk.ts';

/** A number of which a value is always a whole multiple: 0 if the value is 0, and undefined if none is known. */
type Measure = Rational | undefined;

function shared(measures: readonly Measure[]): Measure {
  return measures.reduce((first, second) => first && second && commonMeasure(first, second), Rational.ZERO);
}

function operationMeasure(
  node: Extract<Expression, { kind: 'operation' }>,
  operands: readonly Measure[],
): Measure {
  switch (node.operator) {
    case 'add':
    case 'subtract':
    case 'negate':
    case 'abs':
    case 'min':
    case 'max':
    case 'mod':
      return shared(operands);
    case 'if':
      return shared(operands.filter((_, index) => index % 2 === 1 || index === operands.length - 1));
    case 'select':
      return shared(operands.slice(1));
    case 'multiply':
      return operands.reduce((first, second) => first && second && first.multiply(second));
    case 'divide':
      return node.operands[1].kind === 'literal' && operands[1]?.sign
        ? operands[0]?.divide(operands[1])
        : undefined;
    case 'floor':
    case 'ceil':
    case 'round':
    case 'truncate':
      return operands[0]?.isInteger ? operands[0] : undefined;
    default:
      return undefined;
  }
}

function measureOf(root: Expression, ofVariable: readonly Measure[]): Measure {
  const measures = new Map<Expression, Measure>();
  for (const node of postorder(root)) {
    let measure: Measure;
    if (node.kind === 'variable') measure = ofVariable[node.variable];
    else if (node.kind === 'literal') measure = sizeOf(node.value);
    else
      measure = operationMeasure(
        node,
        node.operands.map((operand) => measures.get(operand)),
      );
    // A whole multiple of p/q that is an integer is a multiple of p.
    measures.set(node, node.type === 'int' ? Rational.of(measure?.numerator ?? 1n) : measure);
  }
  return measures.get(root);
}

function sizeOf(value: Model['variables'][number]['initial']): Measure {
  return typeof value === 'object' && value.isExact && value.lower.isFinite ? value.lower.abs() : undefined;
}

/** For each integer variable and clock, a whole number that divides its initial value and all that is assigned to it. */
function variableMeasures({ variables, automata }: Model): Measure[] {
  const whole = (measure: Measure): Rational => (measure?.isInteger ? measure : Rational.ONE);
  const measures = variables.map(({ type, isClock, isTransient, initial }): Measure => {
    // A clock without an initial value is pinned to 0 by the initial condition, or refused.
    if (isClock && initial === undefined) return Rational.ZERO;
    return isClock || (type === 'int' && !isTransient) ? whole(sizeOf(initial)) : undefined;
  });
  const assignments = automata.flatMap(({ commands }) =>
    commands.flatMap(({ destinations }) => destinations.flatMap((destination) => destination.assignments)),
  );
  // Each change replaces a whole number by a divisor of it, so this ends.
  for (let hasChanged = true; hasChanged;) {
    hasChanged = false;
    for (const { targets, value } of assignments) {
      for (const target of targets) {
        const before = measures[target];
        if (!before || before.equals(Rational.ONE)) continue;
        const after = (measures[target] = commonMeasure(before, whole(measureOf(value, measures))));
        hasChanged ||= !after.equals(before);
      }
    }
  }
  return measures;
}

/**
 * The greatest whole number known to divide the deadlines, and everything that a clock of the model starts at, is set
 * to or is compared with. Dividing them all by it gives a PTA with the same behaviour on another scale, so a tick
 * of the digital clocks may take this long.
 */
export function timeUnit(model: Model, deadlines: readonly Rational[] = []): number {
  if (model.type !== 'pta') return 1;
  const measures = variableMeasures(model);
  const bounds = model.automata
    .flatMap(({ invariant, commands }) => [
      ...(invariant ? [invariant] : []),
      ...commands.map(({ guard }) => guard),
    ])
    .flatMap((condition) => clockConstraints(model, condition))
    .map(({ bound }) => measureOf(bound, measures));
  const resets = measures.filter((_, variable) => model.variables[variable].isClock);
  const unit = shared([...bounds, ...resets, ...deadlines]);
  return unit?.isInteger && unit.sign > 0 && unit.bits <= 30 ? Number(unit.numerator) : 1;
}
