import { InputError, type Filter, type Span } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import type { StateSpace } from '@pincer/statespace';
import { FALSE, TRUE, UNKNOWN, type Numbers, type Truths } from '../answer/truth.ts';

/** The states that a filter ranges over: those that may be among them, and for each whether it surely is. */
export interface Selection {
  readonly states: Uint32Array;
  readonly membership: Truths;
  /** Set if there may be any number of others that were not explored: it holds whatever value those may have. */
  readonly unseen?: Interval;
  readonly at: Span;
}

/** Whether a filter has a value of its own in each state. */
export function isPerState(filter: Filter): boolean {
  return ['argmin', 'argmax', 'print', 'printall'].includes(filter);
}

export function filterTruths(
  filter: Filter,
  { states, membership, unseen }: Selection,
  truths: Truths,
): number {
  if (filter === 'forall')
    return states.reduce(
      (all, state) => Math.min(all, Math.max(TRUE - membership[state], truths[state])),
      unseen ? UNKNOWN : TRUE,
    );
  if (filter === 'exists')
    return states.reduce(
      (some, state) => Math.max(some, Math.min(membership[state], truths[state])),
      unseen ? UNKNOWN : FALSE,
    );
  return !unseen && states.every((state) => truths[state] === truths[states[0]])
    ? truths[states[0]]
    : UNKNOWN;
}

export function countTruths({ states, membership, unseen }: Selection, truths: Truths): Interval {
  const count = (least: number): Rational =>
    Rational.of(
      states.reduce((sum, state) => sum + Number(Math.min(membership[state], truths[state]) >= least), 0),
    );
  return Interval.between(count(TRUE), unseen ? Rational.INFINITY : count(UNKNOWN));
}

export function filterNumbers(filter: Filter, selection: Selection, numbers: Numbers): Interval {
  const { states, membership, unseen } = selection;
  const fold = (among: Uint32Array, combine: (result: Interval, value: Interval) => Interval): Interval =>
    among.reduce((result, state) => combine(result, numbers(state)), numbers(among[0]));
  const hull = (): Interval => unseen ?? fold(states, (result, value) => result.hull(value));
  const sum = (): Interval =>
    states.reduce(
      (total, state) =>
        total.add(membership[state] === TRUE ? numbers(state) : numbers(state).hull(Interval.ZERO)),
      Interval.ZERO,
    );
  const sure = states.filter((state) => membership[state] === TRUE);
  const isKnown = !unseen && sure.length === states.length;
  if (filter === 'sum') {
    if (!unseen) return sum();
    return Interval.between(
      unseen.lower.sign < 0 ? Rational.INFINITY.negate() : sum().lower,
      Rational.INFINITY,
    );
  }
  if (filter === 'avg') return isKnown ? sum().divide(Interval.exactly(Rational.of(sure.length))) : hull();
  if ((filter !== 'min' && filter !== 'max') || sure.length === 0) return hull();
  // A state that may not belong can only move the result towards the extreme.
  const extreme = (among: Uint32Array): Interval => fold(among, (result, value) => result[filter](value));
  return isKnown
    ? extreme(states)
    : extreme(sure).hull(unseen ? extreme(sure)[filter](unseen) : extreme(states));
}

/** Where a state has the least value of the selection, or the greatest. Intervals that overlap leave that unknown. */
export function extremeStates(filter: 'argmin' | 'argmax', selection: Selection, numbers: Numbers): Truths {
  const { states, membership, unseen } = selection;
  const oriented = (value: Interval): Interval => (filter === 'argmin' ? value : value.negate());
  const values = Array.from(states, (state) => oriented(numbers(state)));
  // The two least lower bounds give, for each state, the least that any other may have.
  let [least, second, holder] = [unseen ? oriented(unseen).lower : Rational.INFINITY, Rational.INFINITY, -1];
  let attained = Rational.INFINITY;
  values.forEach(({ lower, upper }, index) => {
    if (lower.compare(least) < 0) [least, second, holder] = [lower, least, index];
    else second = second.min(lower);
    if (membership[states[index]] === TRUE) attained = attained.min(upper);
  });
  const truths = new Uint8Array(membership.length);
  values.forEach(({ lower, upper }, index) => {
    const isSure = upper.compare(index === holder ? second : least) <= 0;
    const truth = isSure ? TRUE : lower.compare(attained) > 0 ? FALSE : UNKNOWN;
    truths[states[index]] = Math.min(truth, membership[states[index]]);
  });
  return truths;
}

/** Refuses a selection that the filter has no value for, and narrows that of `first` to the candidates. */
export function checkedSelection(space: StateSpace, filter: Filter, selection: Selection): Selection {
  const { states, membership, unseen, at } = selection;
  if (['forall', 'exists', 'count', 'sum', 'print', 'printall'].includes(filter)) return selection;
  if (states.length === 0 && !unseen)
    throw InputError.of('model', 'no reachable state satisfies the condition of this filter', at);
  const sure = states.filter((state) => membership[state] === TRUE);
  if (filter === 'state' && sure.length > 1) {
    throw InputError.of(
      'model',
      `this filter needs exactly one state, but ${sure.length} satisfy its condition`,
      at,
    );
  }
  // With a second such state the property has no value at all.
  if (filter === 'state' && sure.length === 1) return { ...selection, unseen: undefined };
  if (filter !== 'first' || sure.length === 0) return selection;
  const first = sure.reduce((least, state) => (space.compare(state, least) < 0 ? state : least));
  return { ...selection, states: states.filter((state) => space.compare(state, first) <= 0) };
}
