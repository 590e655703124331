import { InputError, type Filter, type Formula, type Model, type Reward } from '@pincer/language';
import { Interval, type Relation } from '@pincer/numeric';

/** `stay U goal`, or with a reward what is earned until `goal`. If it `isNegated`, the property is 1 less that. */
export interface Claim {
  readonly optimum: 'min' | 'max';
  readonly isNegated: boolean;
  readonly stay?: Formula;
  readonly goal: Formula;
  readonly reward?: Reward;
  readonly threshold?: { readonly relation: Relation; readonly value: Interval };
  readonly filter?: Filter;
}

const FILTERS = ['min', 'max', 'range', 'state', 'forall', 'exists'];
const MIRRORED = new Map(
  Object.entries({ '<': '>', '<=': '>=', '>': '<', '>=': '<=', '=': '=', '!=': '!=' }),
);

const isPlain = (part: Formula): boolean =>
  part.kind === 'operation'
    ? part.operands.every(isPlain)
    : ['expression', 'initial', 'deadlock'].includes(part.kind);

/** Throws an `InputError` for a property that has no certificate. */
export function claimOf({ type, tabulation }: Model, formula: Formula): Claim {
  const refusal = (what: string, { at } = formula) =>
    InputError.of('unsupported', `there is no certificate for ${what}`, at);
  if (type === 'pta' || tabulation) throw refusal(tabulation ? 'a table of states' : 'a timed automaton');
  if (formula.kind === 'filter' && (formula.states.kind !== 'initial' || !FILTERS.includes(formula.filter)))
    throw refusal(`this filter, but only for ${FILTERS.join(', ')} over the initial states`);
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
  let claim: Claim;
  if (part.kind === 'reward' && part.span.kind === 'reach') {
    claim = { optimum: part.optimum, isNegated: false, goal: part.span.goal, reward: part.reward };
  } else if (part.kind === 'probability' && part.path.kind === 'until' && !part.path.bound) {
    const { negated, stay, goal } = part.path;
    claim = { optimum: negated === (part.optimum === 'min') ? 'max' : 'min', isNegated: negated, stay, goal };
  } else throw refusal('this, but only for an until without a bound and for a reward until a goal', part);
  for (const operand of [claim.stay, claim.goal])
    if (operand && !isPlain(operand)) throw refusal('nested operators', operand);
  return { ...claim, threshold, filter };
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
