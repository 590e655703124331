import { describeNumber, type Rational } from '@pincer/numeric';
import type { Descent } from '../descent.ts';
import { hasTime, isContinuous } from '../model-types.ts';
import type { BoundEnd, PathBound } from '../property.ts';
import { InputError, type Span } from '../source.ts';
import { type BoundTerm, type Duration, type EndTerm, type Term, unsupported } from '../syntax/term.ts';
import type { Item } from './item.ts';
import type { Resolver } from './resolver.ts';
import type { Scope } from './scope.ts';

export function measureOf(resolver: Resolver, duration: Duration, at: Span): 'steps' | 'time' {
  const isTimed = hasTime(resolver.names.model.type);
  if (duration === 'time' && !isTimed)
    throw InputError.of('model', 'only a CTMC, a Markov automaton or a PTA has time to bound', at);
  return duration !== 'natural' ? duration : isTimed ? 'time' : 'steps';
}

/** A number of steps, a time or a reward; undefined while it depends on an open constant. */
export function* resolveAmount(
  resolver: Resolver,
  term: Term,
  measure: PathBound['measure'],
  scope: Scope,
): Descent<Item, Rational | undefined> {
  const role =
    measure === 'steps' ? 'a number of steps' : measure === 'time' ? 'a time' : 'a bound on a reward';
  const value = yield* resolver.rational(term, { ...scope, reads: 'constants' }, role);
  if (!value) return undefined;
  if (value.sign < 0)
    throw InputError.of('range', `${role} cannot be negative, but is ${describeNumber(value)}`, term.at);
  if (measure !== 'steps' || value.isInteger) return value;
  throw InputError.of('type', `${role} must be whole, but is ${describeNumber(value)}`, term.at);
}

/** The end that admits less. `inwards` is 1 for lower ends and -1 for upper ones. */
function tighter(a: BoundEnd | undefined, b: BoundEnd | undefined, inwards: 1 | -1): BoundEnd | undefined {
  if (!a || !b) return a ?? b;
  const order = a.value.compare(b.value) * inwards;
  return order > 0 || (order === 0 && a.strict) ? a : b;
}

export function* resolveBounds(
  resolver: Resolver,
  terms: readonly BoundTerm[],
  scope: Scope,
): Descent<Item, PathBound | undefined> {
  let bound: PathBound | undefined;
  for (const term of terms) {
    const { at } = term;
    const measure =
      typeof term.measure === 'string'
        ? measureOf(resolver, term.measure, at)
        : yield* resolver.rewards.resolve(term.measure, scope, false);
    const growsWithTime = typeof measure !== 'string' && measure.items.some(({ on }) => on === 'time');
    if (growsWithTime && isContinuous(resolver.names.model.type))
      throw unsupported('bounds on a reward that is earned over continuous time', at);
    if (bound && bound.measure !== measure && resolver.missing.size === 0) {
      throw unsupported('bounds on several measures at once', at);
    }
    const end = function* (written?: EndTerm): Descent<Item, BoundEnd | undefined> {
      const value = written && (yield* resolveAmount(resolver, written.value, measure, scope));
      return value && { value, strict: written.strict };
    };
    const earlier = bound?.measure === measure ? bound : undefined;
    const lower = tighter(earlier?.lower, yield* end(term.lower), 1);
    const upper = tighter(earlier?.upper, yield* end(term.upper), -1);
    const room = upper && (lower ? upper.value.compare(lower.value) : upper.value.sign);
    if (room === -1 || (room === 0 && (upper?.strict || lower?.strict))) {
      throw InputError.of('range', 'no value lies within this bound', at);
    }
    bound = { measure, ...(lower && { lower }), ...(upper && { upper }), at: bound?.at ?? at };
  }
  return bound;
}
