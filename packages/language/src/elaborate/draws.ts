import type { Descent } from '../descent.ts';
import { DISTRIBUTIONS } from '../evaluate/distributions.ts';
import type { Expression, Operator, Type, VariableRead } from '../expression.ts';
import type { Assignment, Draw, Selection } from '../model.ts';
import { InputError, type Span } from '../source.ts';
import {
  booleanLiteral,
  type SampleTerm,
  type SelectionTerm,
  type Term,
  unsupported,
} from '../syntax/term.ts';
import { fold } from './fold.ts';
import type { Item } from './item.ts';
import { wrongArity } from './operations.ts';
import type { Resolver } from './resolver.ts';
import type { Scope } from './scope.ts';
import { mayServeAsInteger } from './typing.ts';
import { declareDrawn } from './variables.ts';

/** How far before its assignment each kind of draw comes: a selection knows the samples of its level. */
const EARLIER = { sample: 0.5, selection: 0.25 } as const;

/** The draws of one destination. Each gets a transient variable, which the automaton's other destinations reuse. */
export class Draws {
  readonly assignments: Assignment[] = [];
  /** Of the assignment that is being resolved. */
  level = 0;
  private readonly used = { sample: 0, selection: 0 };

  constructor(
    private readonly resolver: Resolver,
    private readonly variables: Record<Draw['kind'], VariableRead[]>,
  ) {}

  variable(kind: Draw['kind'], at: Span): VariableRead {
    const read = (this.variables[kind][this.used[kind]++] ??= declareDrawn(this.resolver, kind, at));
    return { ...read, at };
  }

  add(draw: Draw, value: VariableRead): void {
    const level = this.level - EARLIER[draw.kind];
    this.assignments.push({ targets: [value.variable], value, level, draw, at: value.at });
  }

  /** Notes that the draws from the given one on are used only where a condition holds. */
  restrict(first: number, condition: Expression): void {
    const { assignments } = this;
    const level = this.level - EARLIER.selection;
    // The condition may read a selection, which comes too late for a sample to know.
    const mayReadSelection = assignments.slice(0, first).some((earlier) => earlier.level === level);
    for (let index = first; index < assignments.length; index++) {
      const { draw, at } = assignments[index];
      if (!draw || (draw.kind === 'sample' && mayReadSelection)) continue;
      const isNeeded = fold('and', 'bool', [condition, draw.isNeeded], at);
      assignments[index] = { ...assignments[index], draw: { ...draw, isNeeded } };
    }
  }
}

/** Resolves the operands of an `if`, so that a draw in one case is made only where that case is taken. */
export function* resolveCases(
  resolver: Resolver,
  terms: readonly Term[],
  scope: Scope,
  draws: Draws,
): Descent<Item, Item[]> {
  const items: Item[] = [];
  const before: Expression[] = [];
  for (const [index, term] of terms.entries()) {
    const first = draws.assignments.length;
    const isCondition = index % 2 === 0 && index < terms.length - 1;
    const item = yield isCondition
      ? resolver.expression(term, scope, 'bool', 'a condition')
      : resolver.resolve(term, scope);
    if (draws.assignments.length > first) {
      // As a conditional, a later condition is evaluated only if the earlier ones fail.
      const taken = index % 2 === 1 ? (items[index - 1] as Expression) : booleanLiteral(true, term.at);
      const skipped = before.flatMap((condition) => [condition, booleanLiteral(false, term.at)]);
      draws.restrict(first, fold('if', 'bool', [...skipped, taken], term.at));
    }
    if (index % 2 === 1) before.push(items[index - 1] as Expression);
    items.push(item);
  }
  return items;
}

const ROUNDINGS: readonly Operator[] = ['floor', 'ceil', 'truncate'];
const RELATIONS: readonly Operator[] = ['<', '<=', '>', '>=', '=', '!='];

/** How a part of a condition depends on the selected number. One that is `stepped` jumps, and is constant between. */
type Dependence = 'none' | 'linear' | 'stepped';

/** Finds where the condition of a selection can change, and refuses one for which that cannot be told. */
function* changesOf(
  condition: Expression,
  number: VariableRead,
): Descent<Item, Pick<Selection, 'operands' | 'rounds'>> {
  const known = new Map<Expression, Dependence>();
  const operands = [condition];
  let rounds = false;
  const isNumber = (node: Expression) => node.kind === 'variable' && node.variable === number.variable;
  const isRounding = (node: Expression) =>
    node.kind === 'operation' && ROUNDINGS.includes(node.operator) && isNumber(node.operands[0]);

  function* visit(node: Expression): Descent<Item> {
    if (node.kind !== 'operation' || isRounding(node)) {
      rounds ||= isRounding(node);
      known.set(node, isNumber(node) ? 'linear' : isRounding(node) ? 'stepped' : 'none');
      return node;
    }
    for (const operand of node.operands) if (!known.has(operand)) yield visit(operand);
    const { operator, at } = node;
    const kinds = node.operands.map((operand) => known.get(operand));
    const [linear, isStepped] = [kinds.filter((kind) => kind === 'linear').length, kinds.includes('stepped')];
    const keepsLinear =
      ['add', 'subtract', 'negate'].includes(operator) ||
      (linear === 1 && (operator === 'multiply' || (operator === 'divide' && kinds[0] === 'linear')));
    if (
      linear === 0 ||
      (node.operands.some(isNumber) && node.operands.some(isRounding) && RELATIONS.includes(operator))
    ) {
      known.set(node, isStepped ? 'stepped' : 'none');
    } else if (!isStepped && RELATIONS.includes(operator)) {
      operands.push(fold('subtract', 'real', node.operands, at));
      known.set(node, 'stepped');
    } else if (!isStepped && keepsLinear) {
      known.set(node, 'linear');
    } else {
      throw unsupported(
        'such conditions of a selection',
        at,
        'compare the number linearly, or round it first',
      );
    }
    return node;
  }

  yield visit(condition);
  return { operands, rounds };
}

/** A read of the variable that a sample or selection is drawn into. */
export function* resolveDraw(
  resolver: Resolver,
  term: SampleTerm | SelectionTerm,
  scope: Scope,
): Descent<Item> {
  const { kind, at } = term;
  const { draws } = scope;
  if (!draws) {
    const what = kind === 'sample' ? 'samples' : 'nondeterministic selections';
    throw unsupported(`${what} in this place`, at, 'they may stand in the assignments of an edge');
  }
  const inner = { ...scope, draws: undefined };
  const isNeeded = booleanLiteral(true, at);
  const value = draws.variable(kind, at);
  if (kind === 'sample') {
    const { distribution } = term;
    const types: readonly Type[] = DISTRIBUTIONS[distribution].parameters;
    if (term.operands.length !== types.length)
      throw wrongArity(distribution, types.length, term.operands.length, at);
    const operands: Expression[] = [];
    for (const [index, operand] of term.operands.entries()) {
      operands.push(
        yield* resolver.expression(operand, inner, types[index], `this argument of ${distribution}`),
      );
    }
    draws.add({ kind, isNeeded, distribution, operands, enclosureBits: resolver.enclosureBits }, value);
    return value;
  }
  if (resolver.names.model.type === 'dtmc') {
    throw InputError.of('model', 'a DTMC has no strategy to make this selection; write "type": "mdp"', at);
  }
  const bound = { name: term.name, value, outer: scope.bound };
  const condition = yield* resolver.expression(
    term.condition,
    { ...inner, bound },
    'bool',
    'the condition of a selection',
  );
  draws.add({ kind, isNeeded, ...(yield* changesOf(condition, value)), rounding: term.rounding }, value);
  return mayServeAsInteger(value);
}
