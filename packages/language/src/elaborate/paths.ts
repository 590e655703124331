import { isCoSafe } from '@pincer/ltl';
import type { Path, RewardSpan } from '../property.ts';
import { InputError } from '../source.ts';
import { booleanLiteral, unsupported } from '../syntax/term.ts';
import { isLiteral, type Scalar, toFormula } from './item.ts';
import { ltlPath } from './ltl.ts';
import type { PathParts } from './path-parts.ts';
import { operate } from './typing.ts';

const REWARD_FORMS = 'a reward is gathered by F goal, C, C<=k, I=k, S, or until a co-safe formula holds';

/** The path as one until or next over conditions on states, if it is no more. It then needs no automaton. */
export function plainPath({ whole, conditions, bounds }: PathParts): Path | undefined {
  const condition = conditions.get(whole);
  if (condition) {
    const stay = toFormula(booleanLiteral(false, whole.at));
    return { kind: 'until', negated: false, stay, goal: toFormula(condition) };
  }
  let [term, negated] = [whole, false];
  while (term.kind === 'operation' && term.operator === 'not') [term, negated] = [term.operands[0], !negated];
  if (term.kind !== 'temporal') return undefined;
  const { operator, operands, at } = term;
  const items = operands.flatMap((operand) => conditions.get(operand) ?? []);
  if (items.length < operands.length) return undefined;

  const [left, right] = items;
  const not = (part: Scalar) => operate('not', 'bool', [part], part.at);
  const and = (a: Scalar, b: Scalar) => operate('and', 'bool', [a, b], at);
  if (operator === 'X') return { kind: 'next', goal: toFormula(negated ? not(left) : left) };
  const [stay, goal] = {
    F: () => [booleanLiteral(true, at), left],
    G: () => [booleanLiteral(true, at), not(left)],
    U: () => [left, right],
    W: () => [and(left, not(right)), and(not(left), not(right))],
    R: () => [not(left), not(right)],
  }[operator]();
  if (operator !== 'F' && operator !== 'U') negated = !negated;
  const bound = bounds.get(term);
  return { kind: 'until', negated, stay: toFormula(stay), goal: toFormula(goal), ...(bound && { bound }) };
}

/** How long a reward is gathered along a path. */
export function spanAlong(parts: PathParts): RewardSpan {
  const { whole, conditions, bounds } = parts;
  if ([...bounds.values()].some(Boolean))
    throw unsupported('rewards along bounded paths', whole.at, REWARD_FORMS);
  if (whole.kind === 'temporal') {
    const [first, second] = whole.operands.map((operand) => conditions.get(operand));
    const goal = whole.operator === 'F' ? first : whole.operator === 'U' && isLiteral(first, true) && second;
    if (goal) return { kind: 'reach', goal: toFormula(goal) };
  }
  const path = ltlPath(parts, true);
  if (isCoSafe(path.formula)) return path;
  const cause = 'this path is not co-safe: no finite part of a run need show that it holds';
  throw InputError.of('type', `${cause}; ${REWARD_FORMS}`, whole.at);
}
