import { InputError } from '@pincer/language';
import type { Expression, Formula, LtlPath, Model, Reward } from '@pincer/language';
import { horizonOf } from '@pincer/ltl';
import { Interval, Rational, type Relation } from '@pincer/numeric';
import { junction, operation, refuseClocks, type Observed } from '@pincer/statespace';

/** A `P` or `R` operator. */
export type Quantity = Extract<Formula, { kind: 'probability' | 'reward' }>;

/** An `E` or `A` operator. */
export type Quantifier = Extract<Formula, { kind: 'quantifier' }>;

export interface Threshold {
  readonly quantity: Quantity;
  readonly relation: Relation;
  readonly value: Rational;
}

const MIRRORED: Readonly<Partial<Record<string, Relation>>> = {
  '<': '>',
  '<=': '>=',
  '>': '<',
  '>=': '<=',
  '=': '=',
  '!=': '!=',
};

export function isQuantity(formula: Formula): formula is Quantity {
  return formula.kind === 'probability' || formula.kind === 'reward';
}

export function isRelation(operator: string): operator is Relation {
  return MIRRORED[operator] !== undefined;
}

export const ANY_NUMBER = Interval.between(Rational.INFINITY.negate(), Rational.INFINITY);

/** What holds the value of a formula in any state of any model. */
export function rangeOf({ kind }: Formula): Interval {
  if (kind === 'probability') return Interval.between(Rational.ZERO, Rational.ONE);
  return kind === 'reward' ? Interval.between(Rational.ZERO, Rational.INFINITY) : ANY_NUMBER;
}

/** Recognises the comparison of an operator with an exact constant. */
export function asThreshold(formula: Formula): Threshold | undefined {
  if (formula.kind !== 'operation' || !isRelation(formula.operator)) return undefined;
  const [left, right] = formula.operands;
  const [quantity, constant] = isQuantity(left) ? [left, right] : [right, left];
  if (!isQuantity(quantity) || constant.kind !== 'expression' || constant.expression.kind !== 'literal')
    return undefined;
  const { value } = constant.expression;
  if (typeof value === 'boolean' || !value.isExact) return undefined;
  const relation = quantity === left ? formula.operator : (MIRRORED[formula.operator] as Relation);
  return { quantity, relation, value: value.lower };
}

/** The operator that a property is about, if it is no more than that under filters and a threshold. */
export function outermost(formula: Formula): Quantity | undefined {
  if (formula.kind === 'filter') return outermost(formula.values);
  return isQuantity(formula) ? formula : asThreshold(formula)?.quantity;
}

/** The LTL formula of an operator that has one. */
export function ltlPathOf(formula: Formula): LtlPath | undefined {
  const path = formula.kind === 'reward' ? formula.span : 'path' in formula ? formula.path : undefined;
  return path?.kind === 'ltl' ? path : undefined;
}

export function operandsOf(formula: Formula): readonly Formula[] {
  switch (formula.kind) {
    case 'operation':
      return formula.operands;
    case 'filter':
      return [formula.values, formula.states];
    case 'probability':
    case 'quantifier':
    case 'reward': {
      const path = formula.kind === 'reward' ? formula.span : formula.path;
      if (path.kind === 'ltl') return path.atoms;
      return path.kind === 'until' ? [path.stay, path.goal] : 'goal' in path ? [path.goal] : [];
    }
    default:
      return [];
  }
}

export function partsOf(formula: Formula): Formula[] {
  return [formula, ...operandsOf(formula).flatMap(partsOf)];
}

/** The rewards that exploration must gather. */
export function rewardsOf(formula: Formula): Reward[] {
  return partsOf(formula).flatMap((part) => {
    if (part.kind === 'reward') return part.span.kind === 'instant' ? [] : [part.reward];
    const measure = part.kind === 'probability' && part.path.kind === 'until' && part.path.bound?.measure;
    return typeof measure === 'object' ? [measure] : [];
  });
}

/**
 * A condition on states beyond which nothing can change the formula's value in the initial states, or undefined
 * if all of the state space may matter.
 */
export function finalStates(formula: Formula): Expression | undefined {
  const { at } = formula;
  switch (formula.kind) {
    case 'expression':
    case 'initial':
      return junction('and', [], at);
    case 'deadlock':
    case 'quantifier':
      return undefined;
    case 'filter':
      return formula.states.kind === 'initial' ? finalStates(formula.values) : undefined;
    case 'operation':
      return allFinal(formula.operands);
    case 'reward':
      return formula.span.kind === 'reach' && formula.span.goal.kind === 'expression'
        ? formula.span.goal.expression
        : undefined;
    case 'probability': {
      const { path } = formula;
      if (path.kind !== 'until' || path.bound?.lower) return undefined;
      if (path.stay.kind !== 'expression' || path.goal.kind !== 'expression') return undefined;
      return junction('or', [path.goal.expression, operation('not', 'bool', [path.stay.expression], at)], at);
    }
  }
}

/** The states that are final for each of the formulas. */
export function allFinal(formulas: readonly Formula[]): Expression | undefined {
  const conditions = formulas.map(finalStates);
  return conditions.every((condition) => condition !== undefined)
    ? junction('and', conditions, formulas[0].at)
    : undefined;
}

/**
 * All that the formulas read of the model, or undefined if one of them can tell apart states that behave alike: by
 * ranging over other states than the initial ones, or by asking of a later state whether it is initial.
 */
export function observedBy(formulas: readonly Formula[]): Observed | undefined {
  if (!formulas.every((formula) => judgesByBehaviour(formula, true))) return undefined;
  const parts = formulas.flatMap(partsOf);
  const rewards = parts.flatMap((part) => (part.kind === 'reward' ? [part.reward] : []));
  return {
    expressions: parts.flatMap((part) => (part.kind === 'expression' ? [part.expression] : [])),
    rewards: [...new Set([...rewards, ...formulas.flatMap(rewardsOf)])],
  };
}

/** `isAtStart` says that the formula is asked of the initial states only, which a reduction leaves as they are. */
function judgesByBehaviour(formula: Formula, isAtStart: boolean): boolean {
  if (formula.kind === 'initial') return isAtStart;
  if (formula.kind === 'filter')
    return isAtStart && formula.states.kind === 'initial' && judgesByBehaviour(formula.values, true);
  return operandsOf(formula).every((operand) =>
    judgesByBehaviour(operand, isAtStart && formula.kind === 'operation'),
  );
}

/** The time bounds in a formula. */
export function deadlinesOf(formula: Formula): Rational[] {
  return partsOf(formula).flatMap((part) => {
    const bound = part.kind === 'probability' && part.path.kind === 'until' ? part.path.bound : undefined;
    return bound?.measure === 'time' && bound.upper?.value.isInteger ? [bound.upper.value.abs()] : [];
  });
}

/**
 * How many steps from the start are enough to explore for the formula's value in the initial states. Only the width
 * of an answer rests on this: what lies beyond the frontier counts as unknown in any case.
 */
export function depthOf(formula: Formula): number {
  const inner = operandsOf(formula).reduce((most, operand) => Math.max(most, depthOf(operand)), 0);
  switch (formula.kind) {
    case 'deadlock':
      return 1;
    case 'filter':
      return formula.states.kind === 'initial' ? inner : Infinity;
    case 'reward':
      return 'amount' in formula.span && formula.span.measure === 'steps' ? formula.span.amount : Infinity;
    case 'probability':
    case 'quantifier': {
      const { path } = formula;
      // A nested until is unknown wherever it can reach the frontier, even with its last step.
      const beyond = inner > 0 ? inner + 1 : 0;
      if (path.kind === 'ltl') return horizonOf(path.formula) + beyond;
      if (path.kind === 'next') return 1 + beyond;
      if (path.kind === 'long-run') return Infinity;
      const last = path.bound?.measure === 'steps' ? path.bound.upper?.value : undefined;
      return last?.isFinite ? Math.max(Number(last.floor().numerator), 0) + beyond : Infinity;
    }
    default:
      return inner;
  }
}

/** Digital clocks keep the values of the initial states only, and only for some operators. */
export function refuseUnsoundOnClocks(model: Model, formula: Formula): void {
  for (const part of partsOf(formula)) {
    const refuse = (what: string): InputError =>
      InputError.of('clock', `digital clocks are not sound for ${what}`, part.at);
    const hasQuantity = (operand: Formula): boolean => partsOf(operand).some(isQuantity);
    if (part.kind === 'expression') refuseClocks(model, part.expression, 'a property');
    if (ltlPathOf(part))
      throw InputError.of('unsupported', 'LTL, E and A are not supported for PTAs', part.at);
    if (isQuantity(part) && operandsOf(part).some(hasQuantity)) throw refuse('nested P and R operators');
    if (part.kind === 'probability' && part.path.kind === 'next') throw refuse('the next-step operator X');
    if (isQuantity(part) && (part.kind === 'reward' ? part.span : part.path).kind === 'long-run')
      throw InputError.of('unsupported', 'the long run is not supported for PTAs', part.at);
    if (part.kind === 'reward' && part.span.kind !== 'reach' && part.span.kind !== 'total') {
      throw InputError.of(
        'unsupported',
        'rewards up to or at a given time are not supported for PTAs',
        part.at,
      );
    }
    if (part.kind === 'reward' && part.reward.items.some(({ on }) => on === 'state')) {
      throw refuse('a reward for leaving a state');
    }
    if (part.kind === 'filter' && part.states.kind !== 'initial') {
      const countsStates = !['min', 'max', 'forall', 'exists', 'range'].includes(part.filter);
      if (countsStates || operandsOf(part).some(hasQuantity))
        throw refuse('this filter over states other than the initial ones');
    }
  }
}
