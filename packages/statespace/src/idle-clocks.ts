import type { Automaton, Expression, Model } from '@pincer/language';
import { toInteger } from './ranges.ts';
import { conjunctsOf, junction, literal, operation, variablesOf } from './walk.ts';

/** A location, as a value of the variable that holds it. */
interface Place {
  readonly variable: number;
  readonly location: number;
}

/** A condition that reads clocks, and the location outside which they play no part in it. */
interface Use {
  readonly automaton: Automaton;
  readonly place?: Place;
}

/** The location that one of the expressions compares with by the given relation. */
function placeIn(model: Model, tests: readonly Expression[], relation: '=' | '!='): Place | undefined {
  for (const test of tests) {
    if (test.kind !== 'operation' || test.operator !== relation) continue;
    const [read, value] = test.operands;
    if (read.kind !== 'variable' || !model.variables[read.variable].locations || value.kind !== 'literal')
      continue;
    return { variable: read.variable, location: toInteger(value.value) };
  }
  return undefined;
}

function usesOfClocks(model: Model): Map<number, Use[]> {
  const uses = new Map<number, Use[]>();
  const note = (condition: Expression, use: Use): void => {
    for (const variable of variablesOf(condition)) {
      if (model.variables[variable].isClock && !uses.get(variable)?.push(use)) uses.set(variable, [use]);
    }
  };
  for (const automaton of model.automata) {
    for (const { guard } of automaton.commands)
      note(guard, { automaton, place: placeIn(model, conjunctsOf(guard), '=') });
    for (const part of automaton.invariant ? conjunctsOf(automaton.invariant) : []) {
      const cases = part.kind === 'operation' && part.operator === 'or' ? part.operands : [];
      note(part, { automaton, place: placeIn(model, cases, '!=') });
    }
  }
  return uses;
}

/** By location, those from which a step leads there and leaves the clock as it is. Undefined if that is not plain. */
function sourcesOf(
  model: Model,
  variable: number,
  clock: number,
  owner: Automaton,
): Map<number, number[]> | undefined {
  const sources = new Map<number, number[]>();
  for (const automaton of model.automata) {
    for (const { guard, destinations } of automaton.commands) {
      for (const { assignments } of destinations) {
        const move = assignments.find(({ targets }) => targets.includes(variable))?.value;
        if (!move) continue;
        const from = placeIn(model, conjunctsOf(guard), '=');
        if (automaton !== owner || from?.variable !== variable || move.kind !== 'literal') return undefined;
        if (assignments.some(({ targets, selector }) => !selector && targets[0] === clock)) continue;
        const to = toInteger(move.value);
        if (!sources.get(to)?.push(from.location)) sources.set(to, [from.location]);
      }
    }
  }
  return sources;
}

/**
 * By clock, a condition on locations under which it is surely reset before it is read again. States that differ only
 * in such a clock behave alike, so it need not count there, and a wait beside a long timer adds no states.
 */
export function idleClocks(model: Model): Map<number, Expression> {
  const idle = new Map<number, Expression>();
  const { at } = model;
  for (const [clock, uses] of usesOfClocks(model)) {
    const variable = uses[0].place?.variable;
    if (variable === undefined || uses.some(({ place }) => place?.variable !== variable)) continue;
    const sources = sourcesOf(model, variable, clock, uses[0].automaton);
    if (!sources) continue;
    const active = new Set(uses.flatMap(({ place }) => place?.location ?? []));
    // A set is iterated over what is added on the way.
    for (const location of active) for (const source of sources.get(location) ?? []) active.add(source);
    const read: Expression = { kind: 'variable', type: 'int', variable, at };
    const tests = (model.variables[variable].locations ?? []).flatMap((_, location) =>
      active.has(location) ? [] : [operation('=', 'bool', [read, literal(location, at)], at)],
    );
    if (tests.length > 0) idle.set(clock, junction('or', tests, at));
  }
  return idle;
}
