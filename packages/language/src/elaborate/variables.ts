import { Interval, Rational } from '@pincer/numeric';
import type { Descent } from '../descent.ts';
import { describeValue } from '../evaluate/describe.ts';
import type { Expression, Value, VariableRead } from '../expression.ts';
import { checkLimit } from '../limits.ts';
import type { Draw, Variable } from '../model.ts';
import { InputError, type Span } from '../source.ts';
import type { AutomatonSyntax } from '../syntax/declaration.ts';
import { integerLiteral, unsupported } from '../syntax/term.ts';
import { type Data, mapLeaves } from './arrays.ts';
import { conform, resolveType } from './conform.ts';
import { constantValue, type Item, openValue } from './item.ts';
import type { BindingOf } from './names.ts';
import type { Resolver } from './resolver.ts';

function add(resolver: Resolver, variable: Variable): VariableRead {
  const { type, at } = variable;
  checkLimit('variables', resolver.variables.push(variable), at);
  return { kind: 'variable', type, variable: resolver.variables.length - 1, at };
}

/** The end of a range, or `otherwise` where there is none or it waits for a constant. */
function rangeEnd(end: Expression | undefined, otherwise: number): number {
  const value = end && (constantValue(end) as Interval | undefined);
  if (!end || !value) return otherwise;
  const number = Number(value.lower.numerator);
  if (Number.isSafeInteger(number)) return number;
  throw InputError.of('range', 'the ends of a range must lie strictly between -2^53 and 2^53', end.at);
}

function isWithin(value: Value, { lowest, highest }: Pick<Variable, 'lowest' | 'highest'>): boolean {
  const range = Interval.between(Rational.fromNumber(lowest), Rational.fromNumber(highest));
  return typeof value === 'boolean' || range.contains(value.lower);
}

/** Adds a variable, or one for each element of an array, to the model. */
export function* declareVariable(
  resolver: Resolver,
  binding: BindingOf<'variable'>,
  isAssigned: boolean,
): Descent<Item, void> {
  const { name, automaton, syntax } = binding;
  const { isTransient, isTabled, at } = syntax;
  const declared = yield* resolveType(resolver, syntax.type, { automaton });
  const { type, dimensions } = declared;
  const isClock = syntax.type.base === 'clock';
  const lowest =
    type === 'int' ? rangeEnd(declared.lowest, -Infinity) : type === 'bool' || isClock ? 0 : -Infinity;
  const highest = type === 'int' ? rangeEnd(declared.highest, Infinity) : type === 'bool' ? 1 : Infinity;
  const range = `[${Number.isFinite(lowest) ? lowest : '…'}..${Number.isFinite(highest) ? highest : '…'}]`;
  if (lowest > highest) throw InputError.of('range', `the range ${range} of '${name}' is empty`, at);

  let initial: Data = openValue(type, at);
  if (syntax.initial) {
    const item = yield resolver.resolve(syntax.initial, { reads: 'constants', automaton });
    const wanted = type === 'int' ? { type, dimensions } : declared;
    initial = conform(item, wanted, `the initial value of '${name}'`, syntax.initial.at);
  } else if (isTransient) {
    throw InputError.of('model', `the transient variable '${name}' needs an initial value`, at);
  } else if (dimensions > 0 || (type === 'real' && (declared.lowest ?? declared.highest))) {
    throw unsupported(`${dimensions > 0 ? 'arrays' : 'bounded real variables'} without an initial value`, at);
  }
  const stored = mapLeaves(initial, (leaf, path) => {
    const value = constantValue(leaf);
    if (value !== undefined && !isWithin(value, { lowest, highest })) {
      const message = `'${name}${path}' starts at ${describeValue(value)}, outside its range ${range}`;
      throw InputError.of('range', message, syntax.initial?.at ?? at);
    }
    const start = value === undefined ? {} : { initial: value };
    return add(resolver, {
      name: name + path,
      type,
      isClock,
      isTransient,
      ...(isTabled && { isTransient: true, isTabled }),
      lowest,
      highest,
      ...start,
      at,
    });
  });
  const step = isTransient && !isAssigned ? initial : stored;
  const state = isTransient ? initial : stored;
  resolver.views.set(binding, { type: declared, stored, step, state, isAssigned, hasLocationValue: false });
}

/** Adds the variable that holds an automaton's location, unless it has only one, and returns its value. */
export function declareLocation(
  resolver: Resolver,
  { name, locations, initialLocations, at }: AutomatonSyntax,
): Expression {
  if (locations.length === 1) return integerLiteral(0, at);
  return add(resolver, {
    name: `${name}.location`,
    type: 'int',
    isClock: false,
    isTransient: false,
    lowest: 0,
    highest: locations.length - 1,
    ...(initialLocations.length === 1 && { initial: integerLiteral(initialLocations[0], at).value }),
    locations: locations.map((location) => location.name),
    at,
  });
}

/** Adds a transient variable that holds a sampled integer or a selected real. */
export function declareDrawn(resolver: Resolver, kind: Draw['kind'], at: Span): VariableRead {
  return add(resolver, {
    name: `the ${kind}`,
    type: kind === 'sample' ? 'int' : 'real',
    isClock: false,
    isTransient: true,
    lowest: -Infinity,
    highest: Infinity,
    initial: Interval.ZERO,
    at,
  });
}

/**
 * A variable with infinitely many values and no initial one takes it from a conjunct `x = c` of the initial
 * condition. Without one an integer is left to the search for initial states, and a real is refused.
 */
export function withInitialValue(variable: Variable, index: number, initial: Expression): Variable {
  if (variable.initial !== undefined || Number.isFinite(variable.highest - variable.lowest)) return variable;
  for (const conjunct of initial.kind === 'operation' && initial.operator === 'and'
    ? initial.operands
    : [initial]) {
    if (conjunct.kind !== 'operation' || conjunct.operator !== '=') continue;
    const value = conjunct.operands.find((side) => side.kind === 'literal')?.value as Interval | undefined;
    const isRead = conjunct.operands.some((side) => side.kind === 'variable' && side.variable === index);
    if (!isRead || !value?.isExact || !isWithin(value, variable)) continue;
    if (variable.type === 'real' || value.lower.isInteger) return { ...variable, initial: value };
  }
  if (variable.type === 'int') return variable;
  const message = `'${variable.name}' has no bounds, so it needs an initial value, or ${variable.name}=… in the initial condition`;
  throw InputError.of('unsupported', message, variable.at);
}
