import { InputError } from '@pincer/language';
import type { Expression, Filter, Formula, Model, Reward } from '@pincer/language';
import { Interval, type Relation } from '@pincer/numeric';

/** `stay U goal`, or with a reward what is earned until `goal`. If it `isNegated`, the property is 1 less that. */
export interface Claim {
  readonly optimum: 'min' | 'max';
  readonly isNegated: boolean;
  readonly stay?: Expression;
  readonly goal: Expression;
  readonly reward?: Reward;
  readonly threshold?: { readonly relation: Relation; readonly value: Interval };
  readonly filter?: Filter;
}

const FILTERS = ['min', 'max', 'range', 'state', 'forall', 'exists'];
const MIRRORED = new Map(
  Object.entries({ '<': '>', '<=': '>=', '>': '<', '>=': '<=', '=': '=', '!=': '!=' }),
);

const refusal = (what: string, { at }: Formula) =>
  InputError.of('unsupported', `there is no certificate for ${what}`, at);

/** A condition for the interpreter, in which "init" is the variable −1 and "deadlock" is −2. */
function plain(part: Formula): Expression {
  if (part.kind === 'expression') return part.expression;
  if (part.kind === 'operation') return { ...part, operands: part.operands.map(plain) };
  if (part.kind !== 'initial' && part.kind !== 'deadlock') throw refusal('nested operators', part);
  return { ...part, kind: 'variable', variable: part.kind === 'initial' ? -1 : -2 };
}

/** Throws an `InputError` for a property that has no certificate. */
export function claimOf({ type, tabulation }: Model, formula: Formula): Claim {
  if (type === 'pta' || tabulation)
    throw refusal(tabulation ? 'a table of states' : 'a timed automaton', formula);
  if (formula.kind === 'filter' && (formula.states.kind !== 'initial' || !FILTERS.includes(formula.filter)))
    throw refusal(`this filter, but only for ${FILTERS.join(', ')} over the initial states`, formula);
  const [filter, compared] =
    formula.kind === 'filter' ? [formula.filter, formula.values] : [undefined, formula];
  let [part, threshold] = [compared, undefined as Claim['threshold']];
  for (const side of [0, 1]) {
    if (compared.kind !== 'operation' || !MIRRORED.has(compared.operator)) break;
    const { operator, operands } = compared;
    const constant = operands[side].kind === 'expression' ? operands[side].expression : undefined;
    if (constant?.kind !== 'literal' || typeof constant.value === 'boolean' || !constant.value.isExact)
      continue;
    part = operands[1 - side];
    threshold = {
      relation: (side === 0 ? MIRRORED.get(operator) : operator) as Relation,
      value: constant.value,
    };
  }
  if (part.kind === 'reward' && part.span.kind === 'reach')
    return { ...part, isNegated: false, goal: plain(part.span.goal), threshold, filter };
  if (part.kind !== 'probability' || part.path.kind !== 'until' || part.path.bound)
    throw refusal('this, but only for an until without a bound and for a reward until a goal', part);
  const { negated, stay, goal } = part.path;
  const optimum = negated === (part.optimum === 'min') ? 'max' : 'min';
  return { optimum, isNegated: negated, stay: plain(stay), goal: plain(goal), threshold, filter };
}

/** What bounds on the until or the reward in each initial state say of the property. */
export function conclude({ isNegated, threshold, filter }: Claim, bounds: readonly Interval[]) {
  const values = isNegated ? bounds.map((value) => Interval.ONE.subtract(value)) : bounds;
  const value = values.reduce((a, b) => a[filter === 'min' || filter === 'max' ? filter : 'hull'](b));
  if (!threshold) return { value };
  const truths = values.map((own) => own.satisfies(threshold.relation, threshold.value));
  const decisive = filter === 'exists';
  const truth = truths.includes(decisive) ? decisive : truths.includes(undefined) ? 'unknown' : !decisive;
  return { value, verdict: `${truth}` as const };
}
