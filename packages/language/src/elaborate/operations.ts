import type { Descent } from '../descent.ts';
import { BUILTINS, FUNCTIONS } from '../prism/vocabulary.ts';
import { InputError, type Span } from '../source.ts';
import {
  booleanLiteral,
  type CallTerm,
  type OperationTerm,
  type Term,
  type TermOperator,
} from '../syntax/term.ts';
import { suggestion } from '../text/wording.ts';
import { resolveCases } from './draws.ts';
import { ASSOCIATIVE } from './fold.ts';
import { isLiteral, type Item } from './item.ts';
import type { Resolver } from './resolver.ts';
import type { Scope } from './scope.ts';
import { applyTyped } from './typing.ts';

/** An expression is given up after this many errors. */
const MAX_FAULTS = 20;

const SHORT_CIRCUITING: readonly TermOperator[] = ['if', 'and', 'or', 'implies'];

/** The operands of a whole chain of one operator: all of `a & b & c`, of `a => b => c`, or of an else-if. */
export function chain(term: OperationTerm, isLink: (part: Term) => boolean = () => true): readonly Term[] {
  const { operator } = term;
  const isAssociative = ASSOCIATIVE.has(operator);
  if (!isAssociative && operator !== 'if' && operator !== 'implies') return term.operands;
  const operands: Term[] = [];
  const pending: Term[] = [term];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const mayLink = isLink(next) && (isAssociative || pending.length === 0);
    if (mayLink && next.kind === 'operation' && next.operator === operator) {
      for (let index = next.operands.length - 1; index >= 0; index--) pending.push(next.operands[index]);
    } else {
      operands.push(next);
    }
  }
  return operands;
}

/** Resolves all the terms, and reports the faults of all of them together. */
export function* resolveAll(resolver: Resolver, terms: readonly Term[], scope: Scope): Descent<Item, Item[]> {
  const items: Item[] = [];
  let fault: InputError | undefined;
  for (const term of terms) {
    try {
      items.push(resolver.leaf(term, scope) ?? (yield resolver.resolve(term, scope)));
    } catch (error) {
      // In a function each further operand could unfold as far as the one that failed.
      if (!(error instanceof InputError) || scope.call) throw error;
      fault = fault ? new InputError([...new Set([...fault.diagnostics, ...error.diagnostics])]) : error;
      const isFinal = fault.diagnostics.some(({ code }) => code === 'limit' || code === 'unsupported');
      if (isFinal || fault.diagnostics.length >= MAX_FAULTS) break;
    }
  }
  if (fault) throw fault;
  return items;
}

/** The operands that would be evaluated, with their items. Leaving out the rest ends a recursion on constants. */
function* resolveLive(
  resolver: Resolver,
  operator: TermOperator,
  terms: readonly Term[],
  scope: Scope,
): Descent<Item, [Term, Item][]> {
  const live: [Term, Item][] = [];
  for (let index = 0; index < terms.length; index++) {
    const term = terms[index];
    const item = yield resolver.resolve(term, scope);
    const isLast = index === terms.length - 1;
    if (operator === 'if' && !isLast) {
      const value = terms[++index];
      if (isLiteral(item, false)) continue;
      const taken: [Term, Item] = [value, yield resolver.resolve(value, scope)];
      if (isLiteral(item, true)) return [...live, taken];
      live.push([term, item], taken);
    } else if (!isLast && isLiteral(item, operator === 'or')) {
      return [...live, [term, booleanLiteral(operator !== 'and', term.at)]];
    } else {
      live.push([term, item]);
    }
  }
  return live;
}

/** The steps that an operand counts for. Arithmetic on a long number takes time quadratic in its length. */
function cost(item: Item, enclosureBits = 0): number {
  if (item.kind === 'array') return item.size;
  if (item.kind !== 'literal' || typeof item.value === 'boolean') return 0;
  // A long enclosure that was asked for is not the model's doing.
  return Math.floor(
    (item.value.lower.bits / Math.max(1024, item.value.isExact ? 0 : 5 * enclosureBits)) ** 2,
  );
}

export function* resolveOperation(resolver: Resolver, term: OperationTerm, scope: Scope): Descent<Item> {
  const { operator, at } = term;
  let terms = chain(term);
  let items: Item[];
  if (scope.call && SHORT_CIRCUITING.includes(operator)) {
    const live = yield* resolveLive(resolver, operator, terms, scope);
    [terms, items] = [live.map(([operand]) => operand), live.map(([, item]) => item)];
  } else if (scope.draws && operator === 'if') {
    items = yield* resolveCases(resolver, terms, scope, scope.draws);
  } else {
    items = yield* resolveAll(resolver, terms, scope);
  }
  for (const item of items) resolver.spend(cost(item, resolver.enclosureBits), at);
  const result = applyTyped(
    operator,
    items,
    terms.map((operand) => operand.at),
    at,
    resolver.enclosureBits,
  );
  resolver.spend(cost(result, resolver.enclosureBits), at);
  return result;
}

/** The operation that a built-in function of PRISM stands for. */
export function builtinOperation({ operands, at }: CallTerm, name: string): OperationTerm {
  const builtin = BUILTINS.get(name);
  if (!builtin)
    throw InputError.of('name', `there is no function '${name}'${suggestion(name, FUNCTIONS)}`, at);
  const { operator, arity = operands.length } = builtin;
  if (operands.length !== arity) throw wrongArity(name, arity, operands.length, at);
  return { kind: 'operation', operator, operands, at };
}

export function wrongArity(name: string, wanted: number, given: number, at: Span): InputError {
  return InputError.of(
    'type',
    `${name} takes ${wanted} argument${wanted === 1 ? '' : 's'}, not ${given}`,
    at,
  );
}
