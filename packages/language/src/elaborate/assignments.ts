import type { Descent } from '../descent.ts';
import type { Expression } from '../expression.ts';
import type { Assignment } from '../model.ts';
import { InputError } from '../source.ts';
import type { AssignmentSyntax } from '../syntax/declaration.ts';
import { integerLiteral } from '../syntax/term.ts';
import { dimensionsOf, pairLeaves } from './arrays.ts';
import { conform } from './conform.ts';
import { fold } from './fold.ts';
import { resolveElement } from './functions.ts';
import type { Item } from './item.ts';
import type { BindingOf } from './names.ts';
import type { Resolver } from './resolver.ts';
import type { Scope } from './scope.ts';

export function assignedVariable(
  resolver: Resolver,
  { target }: AssignmentSyntax,
  scope: Scope,
): BindingOf<'variable'> {
  const binding = resolver.names.lookUp(target, scope);
  if (binding.kind === 'variable') return binding;
  throw InputError.of(
    'model',
    `'${binding.syntax.name}' is a ${binding.kind}, and only a variable can be assigned`,
    target.at,
  );
}

/** `place` reads a variable, or selects among places. The selector keeps the range check of each index. */
function writing(place: Expression, value: Expression, { level, at }: AssignmentSyntax): Assignment {
  if (place.kind !== 'operation')
    return { targets: place.kind === 'variable' ? [place.variable] : [], value, level, at };
  const targets: number[] = [];
  const numbered = (node: Expression): Expression => {
    if (node.kind === 'variable') return integerLiteral(targets.push(node.variable) - 1, node.at);
    if (node.kind === 'literal') return node;
    return fold('select', 'int', [node.operands[0], ...node.operands.slice(1).map(numbered)], node.at);
  };
  const position = numbered(place);
  const isFlat = place.operands.slice(1).every(({ kind }) => kind === 'variable');
  return { targets, selector: isFlat ? place.operands[0] : position, value, level, at };
}

/**
 * One assignment for each element that is written. The range of an integer is left to exploration if
 * `isStored`, since that can name the state.
 */
export function* resolveAssignment(
  resolver: Resolver,
  syntax: AssignmentSyntax,
  scope: Scope,
  isStored: boolean,
): Descent<Item, Assignment[]> {
  const { indices, at } = syntax;
  const variable = assignedVariable(resolver, syntax, scope);
  const views = resolver.views.get(variable);
  if (!views) throw new InputError([]);
  let place = views.stored;
  for (const index of indices) place = yield* resolveElement(resolver, place, index, scope, at);
  const { type } = views.type;
  const { lowest, highest } = isStored && type === 'int' ? {} : views.type;
  const declared = { type, lowest, highest, dimensions: dimensionsOf(place) };
  const { value } = syntax;
  if (
    type !== 'bool' &&
    resolver.names.model.language === 'prism' &&
    value.kind === 'operation' &&
    value.operator === 'and'
  ) {
    const message = `'${variable.name}' is no Boolean; each assignment needs a prime and parentheses of its own, as in (x'=1) & (y'=0)`;
    throw InputError.of('type', message, at);
  }
  const item = resolver.leaf(syntax.value, scope) ?? (yield resolver.resolve(syntax.value, scope));
  const pairs = pairLeaves(
    place,
    conform(item, declared, `the value for '${variable.name}'`, syntax.value.at),
    at,
  );
  if (!pairs)
    throw InputError.of(
      'type',
      `this array has not the length of the one in '${variable.name}'`,
      syntax.value.at,
    );
  resolver.spend(pairs.length, at);
  return pairs.map(([target, value]) => writing(target, value, syntax));
}

/** Throws if two assignments of one level surely write the same variable. */
export function checkDistinct(resolver: Resolver, assignments: readonly Assignment[]): void {
  if (assignments.length < 2) return;
  const written = new Set<string>();
  for (const { targets, selector, level, at } of assignments) {
    const variable = resolver.variables[targets[0]];
    if (selector || !variable) continue;
    const key = `${level} ${targets[0]}`;
    if (written.has(key)) throw InputError.of('model', `'${variable.name}' is assigned twice at once`, at);
    written.add(key);
  }
}
