import { InputError, readerOf, stateKey } from '@pincer/language';
import type { Cell, Expression, Formula, Model, State } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import { Semantics } from './choices.ts';
import { claimOf, conclude } from './claim.ts';
import { brokenCondition } from './conditions.ts';
import { initialStates } from './initial.ts';
import { readCertificate, Rejection, type Entry } from './reading.ts';

const NOTHING = { x: Rational.ZERO, rank: Infinity };
const REACHED: Entry = { lower: { x: Rational.ONE, rank: 0 }, upper: { x: Rational.ONE, rank: Infinity } };
const FAILED: Entry = { lower: NOTHING, upper: NOTHING };
const ARRIVED: Entry = { lower: NOTHING, upper: { x: Rational.ZERO, rank: 0 } };
const MAX_STATES = 2 ** 24 - 1;

/** What the lines of a certificate prove of a property. Throws a `Rejection` if they prove nothing. */
export function verify(model: Model, formula: Formula, lines: Iterable<string>) {
  const claim = claimOf(model, formula);
  const semantics = new Semantics(model, claim.reward);
  const own = model.variables.flatMap(({ isTransient }, variable) => (isTransient ? [] : [variable]));
  const keyOf = (state: State): string => stateKey(state, own);
  const describe = (state: State): string =>
    `(${own.map((variable) => `${model.variables[variable].name}=${String(state[variable])}`).join(', ')})`;
  const initial = new Map(Array.from(initialStates(model), (state) => [keyOf(state), state]));
  if (initial.size === 0)
    throw InputError.of('model', 'no state satisfies the initial condition', model.initial.at);

  const isStuck = (state: State) => [false, true].every((races) => !semantics.steps(state, races).length);
  function holds(condition: Expression, state: State): Cell {
    const label = (variable: number) => (variable === -1 ? initial.has(keyOf(state)) : isStuck(state));
    return semantics.valueOf(condition, (variable) => (variable < 0 ? label : readerOf(state))(variable));
  }
  /** Where a path ends, the model gives the entry and the certificate has no say. */
  function settled(state: State): Entry | undefined {
    if (holds(claim.goal, state)) return claim.reward ? ARRIVED : REACHED;
    return claim.stay && !holds(claim.stay, state) ? FAILED : undefined;
  }
  function inState<T>(state: State, line: number, work: () => T): T {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError ? new Rejection(error.message, line, describe(state)) : error;
    }
  }

  const listed = new Map<string, { state: State; entry: Entry; line: number }>();
  for (const [state, entry, line] of readCertificate(lines, model)) {
    const key = keyOf(state);
    if (listed.has(key)) throw new Rejection('it has a line already', line, describe(state));
    if (listed.size === MAX_STATES) throw new Rejection(`there are more than ${MAX_STATES} states`, line);
    if (!inState(state, line, () => settled(state))) listed.set(key, { state, entry, line });
  }
  function entryOf(state: State, line: number): Entry {
    const entry = listed.get(keyOf(state))?.entry ?? settled(state);
    if (!entry) throw new Rejection('it is reached, but has no line', line, describe(state));
    return entry;
  }
  const rowsOf = (state: State, line: number) =>
    semantics
      .choicesOf(state)
      .map((choice) => ({ choice, next: choice.branches.map((b) => entryOf(b.target, line)) }));

  const starts = Array.from(initial.values(), (state) => entryOf(state, 1));
  let branches = 0;
  for (const { state, entry, line } of listed.values()) {
    const rows = inState(state, line, () => rowsOf(state, line));
    const broken = brokenCondition(claim, entry, rows);
    if (broken) throw new Rejection(broken, line, describe(state));
    for (const { next } of rows) branches += next.length;
  }
  const bounds = starts.map(({ lower, upper }) => Interval.between(lower.x, upper.x));
  return { claim, ...conclude(claim, bounds), states: listed.size, branches };
}
