import { type Interval, Rational } from '@pincer/numeric';
import type { Descent } from '../descent.ts';
import { describeValue } from '../evaluate/describe.ts';
import type { Type } from '../expression.ts';
import { isChain, isContinuous, MODEL_NAMES } from '../model-types.ts';
import type { Filter, Optimum, RewardSpan } from '../property.ts';
import { InputError, type Span } from '../source.ts';
import {
  type FilterTerm,
  type LongRunTerm,
  type ProbabilityTerm,
  type QuantifierTerm,
  type RewardSource,
  type RewardTerm,
  unsupported,
} from '../syntax/term.ts';
import { before, writing } from '../text/fixes.ts';
import { resolveArrival } from './arrival.ts';
import { measureOf, resolveAmount } from './bounds.ts';
import { constantValue, formulaItem, type FormulaItem, type Item, type Scalar, toFormula } from './item.ts';
import { ltlPath } from './ltl.ts';
import { resolveAll } from './operations.ts';
import { readBy, resolvePathParts } from './path-parts.ts';
import { plainPath, spanAlong } from './paths.ts';
import type { Resolver } from './resolver.ts';
import type { Scope } from './scope.ts';
import { operate, requireScalar } from './typing.ts';

type Query = ProbabilityTerm | RewardTerm | LongRunTerm;

/** The other filters have the type of their operand. */
const FILTER_TYPES: Partial<Record<Filter, Type>> = {
  count: 'int',
  avg: 'real',
  argmin: 'bool',
  argmax: 'bool',
};

function letterOf(query: Query): string {
  if (query.kind === 'reward') return query.source.kind === 'elapsed' ? 'T' : 'R';
  return query.kind === 'probability' ? 'P' : query.word;
}

function requireLongRun(resolver: Resolver, at: Span): void {
  if (resolver.names.model.type === 'pta') throw unsupported('long-run properties of PTAs', at);
}

/** A threshold must hold under every strategy, so it is compared with the optimum that is worst for it. */
function optimumOf(resolver: Resolver, query: Query): Optimum {
  const { type, isTypeImplied, at } = resolver.names.model;
  if (isChain(type)) return 'max';
  if (query.optimum) return query.optimum;
  if (query.threshold) return query.threshold.relation.startsWith('>') ? 'min' : 'max';
  const letter = letterOf(query);
  const advice = `write ${letter}min=? or ${letter}max=?`;
  const { signAt } = query;
  const fixes = signAt
    ? ['min', 'max'].map((word) => writing(word, before(signAt), `${letter}${word}=?`))
    : [];
  if (type === 'pta' || !isTypeImplied) {
    throw InputError.of(
      'model',
      `in ${MODEL_NAMES[type]} the value depends on the strategy; ${advice}`,
      query.at,
      {
        fixes,
      },
    );
  }
  const message = `a model without a keyword for its type is an MDP, where the value depends on the strategy; start the model with dtmc, or ${advice}`;
  const keyword = writing('dtmc\n\n', at, 'dtmc at the top of the model');
  throw InputError.of('model', message, query.at, { fixes: [keyword, ...fixes] });
}

function* withThreshold(resolver: Resolver, query: Query, value: FormulaItem, scope: Scope): Descent<Item> {
  if (!query.threshold) return value;
  const { relation, value: term } = query.threshold;
  const threshold = yield* resolver.expression(term, { ...scope, reads: 'constants' }, 'real', 'a threshold');
  const known = constantValue(threshold) as Interval | undefined;
  if (known && query.kind !== 'reward' && (known.upper.sign < 0 || known.lower.compare(Rational.ONE) > 0)) {
    throw InputError.of(
      'range',
      `a probability lies between 0 and 1, but this is ${describeValue(known)}`,
      term.at,
    );
  }
  return operate(relation, 'bool', [value, threshold], query.at);
}

export function* resolveProbability(resolver: Resolver, term: ProbabilityTerm, scope: Scope): Descent<Item> {
  const parts = yield* resolvePathParts(resolver, term.path, scope);
  const path = plainPath(parts) ?? ltlPath(parts);
  const optimum = optimumOf(resolver, term);
  const value = formulaItem({ kind: 'probability', type: 'real', optimum, path, at: term.at }, readBy(parts));
  return yield* withThreshold(resolver, term, value, scope);
}

export function* resolveQuantifier(resolver: Resolver, term: QuantifierTerm, scope: Scope): Descent<Item> {
  const { quantifier, at } = term;
  const parts = yield* resolvePathParts(resolver, term.path, scope);
  const [path, plain] = [ltlPath(parts), plainPath(parts)];
  const bounded = plain?.kind === 'until' && plain.bound?.upper ? plain : undefined;
  return formulaItem({ kind: 'quantifier', type: 'bool', quantifier, path, bounded, at }, readBy(parts));
}

/** The share of the time in which a condition holds, or in JANI also the mean of a number. */
export function* resolveLongRun(resolver: Resolver, term: LongRunTerm, scope: Scope): Descent<Item> {
  const { operand, accumulate, optimum: asked, at } = term;
  requireLongRun(resolver, at);
  const item = yield resolver.resolve(operand, scope);
  const ofStates = isContinuous(resolver.names.model.type) ? 'time' : 'exit';
  if (accumulate && (item.type !== 'bool' || accumulate.some((when) => when !== ofStates))) {
    const source: RewardSource =
      accumulate.length > 0
        ? { kind: 'expression', value: operand, accumulate, at }
        : (resolver.rewards.named(operand, scope) ?? {
            kind: 'expression',
            value: operand,
            accumulate: [ofStates],
            at,
          });
    const mean = { kind: 'reward', source, span: { kind: 'long-run' }, optimum: asked, at } as const;
    return yield* resolveReward(resolver, mean, scope);
  }
  const goal = requireScalar(item, 'bool', `the operand of ${term.word}`, operand.at);
  const path = { kind: 'long-run', goal: toFormula(goal) } as const;
  const optimum = optimumOf(resolver, term);
  const value = formulaItem({ kind: 'probability', type: 'real', optimum, path, at }, [goal]);
  return yield* withThreshold(resolver, term, value, scope);
}

export function* resolveReward(resolver: Resolver, term: RewardTerm, scope: Scope): Descent<Item> {
  const { source, span: written, at } = term;
  if (written.kind === 'arrival')
    return yield* resolveArrival(resolver, term, written.goal, optimumOf(resolver, term), scope);
  const reward = yield* resolver.rewards.resolve(source, scope, written.kind === 'instant');
  const parts: Scalar[] = [];
  let span: RewardSpan = { kind: 'total' };
  if ('goal' in written) {
    parts.push(requireScalar(yield resolver.resolve(written.goal, scope), 'bool', 'a goal', written.goal.at));
    span = { kind: 'reach', goal: toFormula(parts[0]) };
  } else if (written.kind === 'path') {
    const path = yield* resolvePathParts(resolver, written.path, scope);
    parts.push(...readBy(path));
    span = spanAlong(path);
  } else if (written.kind === 'long-run') {
    requireLongRun(resolver, at);
    span = written;
  } else if (written.kind !== 'total') {
    const measure = measureOf(resolver, written.measure, written.amount.at);
    const amount = (yield* resolveAmount(resolver, written.amount, measure, scope)) ?? Rational.ZERO;
    const isCounted = measure === 'steps' || resolver.names.model.type === 'pta';
    if (isCounted && !amount.isInteger)
      throw unsupported('rewards of a PTA up to a time that is not whole', written.amount.at);
    if (isCounted && amount.numerator > Number.MAX_SAFE_INTEGER)
      throw InputError.of('range', 'this bound must be below 2^53', written.amount.at);
    span =
      measure === 'time'
        ? { kind: written.kind, measure, amount }
        : { kind: written.kind, measure, amount: Number(amount.numerator) };
  }
  const optimum = optimumOf(resolver, term);
  const value = formulaItem({ kind: 'reward', type: 'real', optimum, reward, span, at }, parts);
  return yield* withThreshold(resolver, term, value, scope);
}

export function* resolveFilter(resolver: Resolver, term: FilterTerm, scope: Scope): Descent<Item> {
  const [ofValues, ofStates] = yield* resolveAll(resolver, [term.values, term.states], scope);
  const isBoolean = ofValues.type === 'bool';
  const filter = term.filter !== 'values' ? term.filter : isBoolean ? 'state' : 'range';
  const takesAny = ['first', 'state', 'print', 'printall'].includes(filter);
  const takesBoolean = takesAny
    ? isBoolean
    : filter === 'count' || filter === 'forall' || filter === 'exists';
  const values = requireScalar(
    ofValues,
    takesBoolean ? 'bool' : 'real',
    `the value in a '${filter}' filter`,
    term.values.at,
  );
  const states = requireScalar(ofStates, 'bool', 'the condition on states in a filter', term.states.at);
  if (term.filter === 'values' && term.states.kind === 'initial') return values;
  const type = FILTER_TYPES[filter] ?? values.type;
  return formulaItem(
    { kind: 'filter', type, filter, values: toFormula(values), states: toFormula(states), at: term.at },
    [values, states],
  );
}
