import type { Descent } from '../descent.ts';
import { checkLimit } from '../limits.ts';
import type { PathBound } from '../property.ts';
import { InputError } from '../source.ts';
import type { OperationTerm, TemporalTerm, Term, TermOperator } from '../syntax/term.ts';
import { resolveBounds } from './bounds.ts';
import type { Item, Scalar } from './item.ts';
import { chain, resolveAll } from './operations.ts';
import type { Resolver } from './resolver.ts';
import type { Scope } from './scope.ts';
import { requireScalar } from './typing.ts';

/** A path as it was written, with the meanings of its largest conditions on states and of its bounds. */
export interface PathParts {
  readonly whole: Term;
  /** Those of each temporal operator, and of each connective around one. A chain of `&` or `|` counts as one. */
  readonly operands: ReadonlyMap<Term, readonly Term[]>;
  readonly conditions: ReadonlyMap<Term, Scalar>;
  readonly bounds: ReadonlyMap<Term, PathBound | undefined>;
}

const CONNECTIVES: readonly TermOperator[] = ['not', 'and', 'or', 'implies', 'iff', 'if', '=', '!='];

/** The temporal operators, and the connectives around any. */
function pathsIn(whole: Term): Set<Term> {
  const operators: (TemporalTerm | OperationTerm)[] = [];
  for (const pending = [whole]; pending.length > 0;) {
    const term = pending.pop() as Term;
    if (term.kind !== 'temporal' && (term.kind !== 'operation' || !CONNECTIVES.includes(term.operator)))
      continue;
    operators.push(term);
    pending.push(...term.operands);
  }
  const paths = new Set<Term>();
  for (const term of operators.reverse())
    if (term.kind === 'temporal' || term.operands.some((operand) => paths.has(operand))) paths.add(term);
  return paths;
}

export function* resolvePathParts(resolver: Resolver, whole: Term, scope: Scope): Descent<Item, PathParts> {
  const paths = pathsIn(whole);
  const roles = new Map<Term, string>();
  const operands = new Map<Term, readonly Term[]>();
  const temporal: TemporalTerm[] = [];
  const visit = (term: Term, role: string, depth: number): void => {
    if (!paths.has(term) || (term.kind !== 'temporal' && term.kind !== 'operation')) {
      roles.set(term, role);
      return;
    }
    checkLimit('propertyNesting', depth, term.at);
    if (term.kind === 'temporal') temporal.push(term);
    const inner = term.kind === 'temporal' ? `an operand of ${term.operator}` : 'a part of a path';
    const isChain = term.kind === 'operation' && (term.operator === 'and' || term.operator === 'or');
    // A condition stays whole, as one part of it may guard another.
    const own = isChain ? chain(term, (link) => paths.has(link)) : term.operands;
    operands.set(term, own);
    for (const operand of own) visit(operand, inner, depth + 1);
  };
  visit(whole, 'a path', 1);
  checkLimit('pathConditions', roles.size, whole.at);

  const items = yield* resolveAll(resolver, [...roles.keys()], scope);
  const conditions = new Map(
    [...roles].map(([term, role], index) => [term, requireScalar(items[index], 'bool', role, term.at)]),
  );
  const bounds = new Map<Term, PathBound | undefined>();
  for (const term of temporal) {
    if (term.operator === 'X' && term.bounds.length > 0)
      throw InputError.of('syntax', 'X takes no bound', term.bounds[0].at);
    bounds.set(term, yield* resolveBounds(resolver, term.bounds, scope));
  }
  if (temporal.length === 0) {
    const message =
      'without F, G, X or U this is asked of the first state alone; write F before it to ask whether it ever holds';
    resolver.report.warn('model', message, whole.at);
  }
  return { whole, operands, conditions, bounds };
}

/** The conditions, each as often as checking the path evaluates it at most. A W takes each of its own twice. */
export function readBy({ conditions, bounds }: PathParts): Scalar[] {
  const [first, ...others] = bounds.keys();
  const isWeak = others.length === 0 && first?.kind === 'temporal' && first.operator === 'W';
  return [...conditions.values(), ...(isWeak ? conditions.values() : [])];
}
