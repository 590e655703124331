import type { Descent } from '../descent.ts';
import { InputError } from '../source.ts';
import type { PropertySyntax } from '../syntax/declaration.ts';
import { spellProperty } from '../syntax/spell.ts';
import {
  type Accumulation,
  type BoundTerm,
  type EndTerm,
  type FilterTerm,
  type RewardSource,
  type RewardTerm,
  type TemporalOperator,
  type Term,
  unsupported,
} from '../syntax/term.ts';
import { readTerm, term } from './expressions.ts';
import type { Part } from './part.ts';

const FILTERS = ['min', 'max', 'sum', 'avg', 'count', '∀', '∃', 'values', 'argmin', 'argmax'] as const;

const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^(multi|tradeoff|pareto)/i, 'multi-objective properties'],
  [/^(quantile|Q(min|max)$|CVaR)/i, 'quantile and value-at-risk properties'],
  [/^timelock$/, 'properties about timelocks'],
];

function accumulation(part: Part): Accumulation[] {
  return part.list('accumulate').map((when) => when.oneOf(['steps', 'time', 'exit'] as const));
}

function rewardSource(part: Part): RewardSource & { kind: 'expression' } {
  return {
    kind: 'expression',
    value: readTerm(part.field('exp')),
    accumulate: accumulation(part),
    at: part.at,
  };
}

function interval(part: Part, measure: BoundTerm['measure']): BoundTerm {
  part.allow('lower', 'lower-exclusive', 'upper', 'upper-exclusive');
  const end = (key: string): EndTerm | undefined => {
    const value = part.optional(key);
    return value && { value: readTerm(value), strict: part.flag(`${key}-exclusive`) };
  };
  const [lower, upper] = [end('lower'), end('upper')];
  if (!lower && !upper) throw InputError.of('syntax', 'this needs a field "lower" or "upper"', part.at);
  return { measure, lower, upper, at: part.at };
}

function* temporal(part: Part, operator: TemporalOperator): Descent<Term> {
  const keys = 'UWR'.includes(operator) ? ['left', 'right'] : ['exp'];
  part.allow('op', ...keys, 'step-bounds', 'time-bounds', 'reward-bounds');
  const operands: Term[] = [];
  for (const key of keys) operands.push(yield term(part.field(key), propertyOperator));
  const [steps, time] = [part.optional('step-bounds'), part.optional('time-bounds')];
  const ofRewards = part.list('reward-bounds').map((bound) => {
    bound.allow('exp', 'accumulate', 'bounds').some('accumulate');
    return interval(bound.field('bounds'), rewardSource(bound));
  });
  const bounds = [
    ...(steps ? [interval(steps, 'steps')] : []),
    ...(time ? [interval(time, 'time')] : []),
    ...ofRewards,
  ];
  return { kind: 'temporal', operator, operands, bounds, at: part.at };
}

function* expectation(part: Part, optimum: 'min' | 'max'): Descent<Term> {
  const { at } = part.allow(
    'op',
    'exp',
    'accumulate',
    'reach',
    'step-instant',
    'time-instant',
    'reward-instants',
  );
  if (part.list('reward-instants').length > 0) throw unsupported('reward instants', at);
  const source = rewardSource(part);
  const isGathered = source.accumulate.length > 0;
  const [reach, steps, time] = ['reach', 'step-instant', 'time-instant'].map((key) => part.optional(key));
  if ([reach, steps, time].filter(Boolean).length > 1) {
    throw unsupported('expected values with more than one of "reach", "step-instant" and "time-instant"', at);
  }
  const instant = steps ?? time;
  if (!instant && !reach && !isGathered)
    throw InputError.of('syntax', 'an expected value needs "accumulate", "reach" or an instant', at);
  let span: RewardTerm['span'] = { kind: 'total' };
  if (reach) span = { kind: isGathered ? 'reach' : 'arrival', goal: yield term(reach, propertyOperator) };
  if (instant)
    span = {
      kind: isGathered ? 'cumulative' : 'instant',
      measure: steps ? 'steps' : 'time',
      amount: readTerm(instant),
    };
  return { kind: 'reward', optimum, source, span, at };
}

function* probability(part: Part, optimum: 'min' | 'max'): Descent<Term> {
  const path = yield term(part.allow('op', 'exp').field('exp'), propertyOperator);
  return { kind: 'probability', optimum, path, at: part.at };
}

function* quantified(part: Part, quantifier: 'E' | 'A'): Descent<Term> {
  const path = yield term(part.allow('op', 'exp').field('exp'), propertyOperator);
  return { kind: 'quantifier', quantifier, path, at: part.at };
}

function* longRun(part: Part, optimum: 'min' | 'max'): Descent<Term> {
  const operand = yield term(part.allow('op', 'exp', 'accumulate').field('exp'), propertyOperator);
  return { kind: 'long-run', word: 'S', optimum, operand, accumulate: accumulation(part), at: part.at };
}

function* filter(part: Part): Descent<Term> {
  const fun = part.allow('op', 'fun', 'values', 'states').field('fun').oneOf(FILTERS);
  const kind: FilterTerm['filter'] = fun === '∀' ? 'forall' : fun === '∃' ? 'exists' : fun;
  const values = yield term(part.field('values'), propertyOperator);
  const states = yield term(part.field('states'), propertyOperator);
  return { kind: 'filter', filter: kind, values, states, at: part.at };
}

function propertyOperator(part: Part, op: string): Descent<Term> | Term | undefined {
  const optimum = op.endsWith('min') ? 'min' : 'max';
  if (op === 'filter') return filter(part);
  if (op === 'initial' || op === 'deadlock') return { kind: op, at: part.allow('op').at };
  if (/^P(min|max)$/.test(op)) return probability(part, optimum);
  if (op === '∃' || op === '∀') return quantified(part, op === '∃' ? 'E' : 'A');
  if (/^E(min|max)$/.test(op)) return expectation(part, optimum);
  if (/^S(min|max)$/.test(op)) return longRun(part, optimum);
  if (/^[UWRFG]$/.test(op)) return temporal(part, op as TemporalOperator);
  const refused = REFUSED.find(([pattern]) => pattern.test(op));
  if (refused) throw unsupported(refused[1], part.field('op').at);
  return undefined;
}

function commentOf(part: Part): string | undefined {
  const comment = part.json.kind === 'object' ? part.optional('comment')?.json : undefined;
  return (comment?.kind === 'string' && comment.value.trim()) || undefined;
}

/** Reads one property. A faulty one is returned with its errors. */
export function readProperty(part: Part): PropertySyntax {
  const { at } = part;
  const comment = commentOf(part);
  let name: string | undefined;
  try {
    name = part.field('name').named().name;
    const value = readTerm(part.allow('name', 'expression').field('expression'), propertyOperator);
    return { name, comment, text: spellProperty(value), value, diagnostics: [], at };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return {
      name,
      comment,
      text: name ?? `the property on line ${at.line}`,
      diagnostics: error.diagnostics,
      at,
    };
  }
}
