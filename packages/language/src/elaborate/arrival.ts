import { ArithmeticError, Interval, Rational } from '@pincer/numeric';
import type { Descent } from '../descent.ts';
import { applyOperator } from '../evaluate/operators.ts';
import type { Expression } from '../expression.ts';
import type { Optimum } from '../property.ts';
import { type RewardTerm, type Term, unsupported } from '../syntax/term.ts';
import { fold } from './fold.ts';
import { formulaItem, type Item, toFormula } from './item.ts';
import type { Resolver } from './resolver.ts';
import type { Scope } from './scope.ts';
import { operate, requireScalar } from './typing.ts';

const ANY_NUMBER = Interval.between(Rational.INFINITY.negate(), Rational.INFINITY);

/** An interval that holds the values of a number for all values of the variables. */
function* extentOf(resolver: Resolver, root: Expression): Descent<Item, Interval> {
  const known = new Map<Expression, Interval>();
  function* visit(node: Expression): Descent<Item> {
    if (node.kind === 'literal') {
      known.set(node, node.value as Interval);
    } else if (node.kind === 'variable') {
      const { lowest = -Infinity, highest = Infinity } = resolver.variables[node.variable] ?? {};
      known.set(node, Interval.between(Rational.fromNumber(lowest), Rational.fromNumber(highest)));
    } else {
      const { operator, type, operands } = node;
      const numbers = operands
        .slice(Number(operator === 'select'))
        .filter((operand) => operand.type !== 'bool');
      for (const operand of numbers) if (!known.has(operand)) yield visit(operand);
      const extents = numbers.map((operand) => known.get(operand) ?? ANY_NUMBER);
      try {
        const isChoice = operator === 'if' || operator === 'select';
        known.set(
          node,
          isChoice
            ? extents.reduce((a, b) => a.hull(b))
            : (applyOperator(operator, type, extents) as Interval),
        );
      } catch (error) {
        if (!(error instanceof ArithmeticError)) throw error;
        known.set(node, ANY_NUMBER);
      }
    }
    return node;
  }
  yield visit(root);
  return known.get(root) ?? ANY_NUMBER;
}

/**
 * The expected value of a number in the first state of a goal. Outside the goal that is a reward, which only a step
 * into the goal earns. A number that may be negative is raised by a constant first, and the result lowered by it.
 */
export function* resolveArrival(
  resolver: Resolver,
  { source, at }: RewardTerm,
  goalTerm: Term,
  optimum: Optimum,
  scope: Scope,
): Descent<Item> {
  if (source.kind !== 'expression') throw new Error('only an expression is observed on arrival');
  const goal = requireScalar(yield resolver.resolve(goalTerm, scope), 'bool', 'a goal', goalTerm.at);
  if (goal.kind === 'formula') {
    throw unsupported('values on reaching a goal that the variables alone do not decide', goalTerm.at);
  }
  const value = yield* resolver.expression(source.value, scope, 'real', 'an expected value');
  const { lower } = yield* extentOf(resolver, value);
  const least: Expression | undefined =
    lower.sign < 0 && lower.isFinite
      ? { kind: 'literal', type: 'int', value: Interval.exactly(lower.floor()), at }
      : undefined;
  const raised = least ? fold('subtract', 'real', [value, least], value.at) : value;
  const reward = resolver.rewards.onArrival(goal, raised);
  const span = { kind: 'reach', goal: toFormula(goal) } as const;
  const earned = formulaItem({ kind: 'reward', type: 'real', optimum, reward, span, at }, [goal]);
  return operate(
    'if',
    'real',
    [goal, value, least ? operate('add', 'real', [earned, least], at) : earned],
    at,
  );
}
