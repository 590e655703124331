import { negation, type Ltl } from '@pincer/ltl';
import type { Expression } from '../expression.ts';
import type { BoundEnd, LtlPath, PathBound } from '../property.ts';
import { InputError } from '../source.ts';
import { spellProperty } from '../syntax/spell.ts';
import { type OperationTerm, type TemporalTerm, type Term, unsupported } from '../syntax/term.ts';
import { type Scalar, sizeOf, toFormula } from './item.ts';
import type { PathParts } from './path-parts.ts';

const MOST_STEPS = 2 ** 31 - 2;

/**
 * A path as LTL over its distinct conditions. With `keepsConstants`, `true` and `false` are conditions like any other,
 * so that `X true` is known to hold only after a step.
 */
export function ltlPath(parts: PathParts, keepsConstants = false): LtlPath {
  const { whole, conditions, bounds } = parts;
  const atoms: { readonly item: Scalar; readonly name: string }[] = [];
  const all = (operator: 'and' | 'or', ...operands: Ltl[]): Ltl => ({ operator, operands });
  const either = (condition: Ltl, then: Ltl, otherwise: Ltl): Ltl =>
    all('or', all('and', condition, then), all('and', negation(condition), otherwise));

  function atomOf(term: Term, item: Scalar): Ltl {
    if (item.kind === 'literal' && !keepsConstants) return item.value === true;
    const isNegated =
      term.kind === 'operation' &&
      term.operator === 'not' &&
      item.kind === 'operation' &&
      item.operator === 'not';
    const [written, own] = isNegated ? [term.operands[0], item.operands[0]] : [term, item];
    let atom = atoms.findIndex((known) => isSame(known.item, own));
    if (atom < 0) atom = atoms.push({ item: own, name: spellProperty(written) }) - 1;
    return isNegated ? negation({ operator: 'atom', atom }) : { operator: 'atom', atom };
  }

  function translate(part: Term): Ltl {
    const condition = conditions.get(part);
    if (condition) return atomOf(part, condition);
    const term = part as TemporalTerm | OperationTerm;
    const operands = (parts.operands.get(term) ?? []).map(translate);
    if (term.kind === 'temporal') return { operator: term.operator, operands, ...stepsOf(bounds.get(term)) };
    const [first, second, third] = operands;
    switch (term.operator) {
      case 'not':
      case 'and':
      case 'or':
        return { operator: term.operator, operands };
      case 'implies':
        return all('or', negation(first), second);
      case 'if':
        return either(first, second, third);
      case '!=':
        return either(first, negation(second), second);
      default:
        return either(first, second, negation(second));
    }
  }

  const formula = translate(whole);
  return {
    kind: 'ltl',
    formula,
    atoms: atoms.map(({ item }) => toFormula(item)),
    names: atoms.map(({ name }) => name),
  };
}

function stepsOf(bound?: PathBound): { from?: number; to?: number } {
  if (!bound) return {};
  const { measure, lower, upper, at } = bound;
  if (measure !== 'steps') {
    const what = `bounds on ${measure === 'time' ? 'time' : 'rewards'} in nested paths and under E and A`;
    throw unsupported(
      what,
      at,
      'count steps, as in F^{steps<=3}, or put this operator alone into a P of its own',
    );
  }
  const whole = ({ value, strict }: BoundEnd, inwards: number): number => {
    if (value.numerator > MOST_STEPS)
      throw InputError.of('limit', `this bound is more than ${MOST_STEPS} steps`, at);
    return Number(value.numerator) + (strict ? inwards : 0);
  };
  return { from: lower && whole(lower, 1), to: upper && whole(upper, -1) };
}

/** It may tell equal conditions apart, which only makes the automaton larger. */
function isSame(first: Scalar, second: Scalar): boolean {
  if (first.kind === 'formula' || second.kind === 'formula') return first === second;
  for (const pending: [Expression, Expression][] = [[first, second]]; pending.length > 0;) {
    const [one, other] = pending.pop() as [Expression, Expression];
    if (one === other) continue;
    if (one.type !== other.type || sizeOf(one) !== sizeOf(other)) return false;
    if (one.kind === 'operation' && other.kind === 'operation') {
      if (one.operator !== other.operator || one.operands.length !== other.operands.length) return false;
      one.operands.forEach((operand, index) => pending.push([operand, other.operands[index]]));
    } else if (one.kind === 'literal' && other.kind === 'literal') {
      const [a, b] = [one.value, other.value];
      const areNumbers = typeof a !== 'boolean' && typeof b !== 'boolean';
      if (areNumbers ? !(a.isExact && b.isExact && a.lower.equals(b.lower)) : a !== b) return false;
    } else if (one.kind !== 'variable' || other.kind !== 'variable' || one.variable !== other.variable) {
      return false;
    }
  }
  return true;
}
