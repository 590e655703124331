import type { Curve, Task } from '@pincer/checker';
import type { Formula, Instance, Model, RewardSpan } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import type { Advice } from '../check/answer.ts';

export type Operator = Extract<Formula, { kind: 'probability' | 'reward' }>;

/** The operator under a property's filters and threshold. */
export function operatorOf(formula: Formula): { operator: Operator; threshold?: string } | undefined {
  if (formula.kind === 'filter') return operatorOf(formula.values);
  if (formula.kind === 'probability' || formula.kind === 'reward') return { operator: formula };
  if (formula.kind !== 'operation' || !/^[<>]=?$/.test(formula.operator)) return undefined;
  const [left, right] = formula.operands;
  if (right.kind !== 'expression' || right.expression.kind !== 'literal') return undefined;
  const { value } = right.expression;
  const inner = left.kind === 'filter' ? undefined : operatorOf(left);
  return (
    inner && {
      ...inner,
      threshold: typeof value !== 'boolean' && value.isExact ? value.lower.toString() : undefined,
    }
  );
}

export function adviceOn(operator: Operator, unit: string): Advice | undefined {
  const ending = `A timeline ends at the property’s upper bound on ${unit}, and this one has none.`;
  if (operator.kind === 'reward') {
    return 'amount' in operator.span
      ? undefined
      : {
          cause: `${ending} Ask for what is earned until then, or with I=10 at that moment:`,
          example: 'R=? [ C<=10 ]',
        };
  }
  const { path } = operator;
  if (path.kind === 'until' && path.bound?.upper) return undefined;
  if (path.kind === 'ltl')
    return {
      cause: 'A timeline needs a path with one operator and an upper bound, as in',
      example: 'P=? [ F<=10 … ]',
    };
  if (path.kind !== 'long-run') return { cause: `${ending} Give it one, as in`, example: 'P=? [ F<=10 … ]' };
  return {
    cause: `${ending} To see how the long run is approached, ask for the probability at a moment:`,
    example: 'P=? [ F=10 … ]',
  };
}

/**
 * Both ends of `F=t a` must move together. It is the expected value at `t` of a reward of 1 on `a`, except where
 * several states can share a moment.
 */
export function withMovingMoment(operator: Operator, { type }: Model): Operator {
  if (operator.kind !== 'probability' || operator.path.kind !== 'until' || type === 'ma' || type === 'pta')
    return operator;
  const { stay, goal, bound, negated } = operator.path;
  const isFree =
    stay.kind === 'expression' && stay.expression.kind === 'literal' && stay.expression.value === true;
  const moment = bound?.lower && bound.upper?.value.equals(bound.lower.value) && bound.lower.value;
  if (
    !isFree ||
    negated ||
    !moment ||
    goal.kind !== 'expression' ||
    bound.measure !== (type === 'ctmc' ? 'time' : 'steps')
  )
    return operator;
  const { at, optimum } = operator;
  const span: RewardSpan =
    type === 'ctmc'
      ? { kind: 'instant', measure: 'time', amount: moment }
      : { kind: 'instant', measure: 'steps', amount: Number(moment.numerator) };
  const value = { kind: 'literal', type: 'int', value: Interval.ONE, at } as const;
  const item = { on: type === 'ctmc' ? 'time' : 'state', guard: goal.expression, value, at } as const;
  return { kind: 'reward', type: 'real', optimum, reward: { name: '', items: [item] }, span, at };
}

/** What an operator's upper bound counts, and the least and the greatest value that it can be given. */
export function extentOf(
  operator: Operator,
): { measure: Curve['measure']; from: Rational; to: Rational } | undefined {
  if (operator.kind === 'reward') {
    const { span } = operator;
    if (!('amount' in span)) return undefined;
    return {
      measure: span.measure,
      from: Rational.ZERO,
      to: span.measure === 'steps' ? Rational.of(span.amount) : span.amount,
    };
  }
  const bound = operator.path.kind === 'until' ? operator.path.bound : undefined;
  if (!bound?.upper) return undefined;
  const measure = typeof bound.measure === 'string' ? bound.measure : 'reward';
  return { measure, from: bound.lower?.value ?? Rational.ZERO, to: bound.upper.value };
}

/** The operator with another upper bound, unless no value would lie within its bounds. */
export function endingAt(operator: Operator, value: Rational): Operator | undefined {
  if (operator.kind === 'reward') {
    const { span } = operator;
    if (!('amount' in span)) return undefined;
    return {
      ...operator,
      span:
        span.measure === 'steps' ? { ...span, amount: Number(value.numerator) } : { ...span, amount: value },
    };
  }
  const { path } = operator;
  if (path.kind !== 'until' || !path.bound?.upper) return undefined;
  const { lower, upper } = path.bound;
  if ((upper.strict || lower?.strict) && value.equals(lower?.value ?? Rational.ZERO)) return undefined;
  return { ...operator, path: { ...path, bound: { ...path.bound, upper: { ...upper, value } } } };
}

/** A task that asks for something made from its property's operator, in place of the property. */
export function asking(task: Task, change: (operator: Operator, model: Model) => Operator | undefined): Task {
  const instantiate: Task['project']['instantiate'] = (...values): Instance => {
    const instance = task.project.instantiate(...values);
    return {
      ...instance,
      property(entry) {
        const property = instance.property(entry);
        const found = operatorOf(property.formula);
        const formula = found && change(found.operator, instance.model);
        if (!formula) throw new RangeError('the property has no such operator');
        return { ...property, formula };
      },
    };
  };
  return { ...task, project: { ...task.project, instantiate } };
}
