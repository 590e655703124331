import type { PrintedState, Verdict } from '@pincer/checker';
import { Interval } from '@pincer/numeric';
import type { Valuation } from '@pincer/statespace';
import { rationalOf } from '../../text/format.ts';
import { QUICK } from '../../work/limits.ts';
import { Slices } from '../check/slices.ts';
import type { Subject } from '../check/subject.ts';

/** What is known of one row. */
export interface Finding extends Pick<PrintedState, 'exact' | 'verdict' | 'uncertain'> {
  readonly bounds?: Interval;
}

/** The rows of a table, which are made only when they are asked for. */
export interface Listing {
  readonly count: number;
  readonly isPrinted: boolean;
  readonly hasBounds: boolean;
  readonly hasVerdict: boolean;
  readonly hasExact: boolean;
  /** The row's number in the state space, or −1. */
  stateOf(row: number): number;
  valuationOf(row: number): Valuation;
  findingOf(row: number): Finding;
}

function verdictOf(holds: boolean | undefined): Verdict {
  return holds === undefined ? 'unknown' : holds ? 'true' : 'false';
}

/** Every state: in the order of its values in a small model, and else as they were found. */
function stateListing(subject: Subject): Listing {
  const { space, analysis } = subject;
  const threshold = analysis?.threshold;
  const order =
    space.states <= QUICK.states ? new Uint32Array(space.states).map((_, state) => state) : undefined;
  order?.sort((first, second) => space.compare(first, second));
  const stateOf = (row: number): number => order?.[row] ?? row;
  return {
    count: space.states,
    isPrinted: false,
    hasBounds: analysis !== undefined,
    hasVerdict: threshold !== undefined,
    hasExact: false,
    stateOf,
    valuationOf: (row) => space.valuation(stateOf(row)),
    findingOf(row) {
      const bounds = subject.boundsOf(stateOf(row));
      // The bounds are floats, which may lie on both sides of a threshold that fractions have decided.
      const exact = threshold && subject.exactOf(stateOf(row));
      const known = exact ? Interval.exactly(rationalOf(exact)) : bounds;
      const verdict =
        known &&
        threshold &&
        verdictOf(known.satisfies(threshold.relation, Interval.exactly(threshold.value)));
      return { bounds, verdict };
    },
  };
}

/** A printed row names its state by the values alone, so it takes a pass over the states to find their numbers. */
async function printedListing({ space }: Subject, printed: readonly PrintedState[]): Promise<Listing> {
  const keyOf = (valuation: Valuation): string => JSON.stringify(Object.values(valuation));
  const rows = new Map(printed.map(({ state }, row) => [keyOf(state), row]));
  const states = new Int32Array(printed.length).fill(-1);
  const slices = new Slices();
  for (let state = 0, missing = rows.size; state < space.states && missing > 0; state++) {
    const row = rows.get(keyOf(space.valuation(state)));
    if (row !== undefined) [states[row], missing] = [state, missing - 1];
    if (slices.isOver) await slices.next();
  }
  const hasVerdict = printed.some(({ verdict }) => verdict !== undefined);
  return {
    count: printed.length,
    isPrinted: true,
    hasBounds: !hasVerdict,
    hasVerdict,
    hasExact: !hasVerdict && printed.some(({ exact }) => exact !== undefined),
    stateOf: (row) => states[row],
    valuationOf: (row) => printed[row].state,
    findingOf(row) {
      const { lower, upper, exact, verdict, uncertain } = printed[row];
      const [from, to] = exact === undefined ? [lower, upper] : [exact, exact];
      return { bounds: Interval.between(rationalOf(from), rationalOf(to)), exact, verdict, uncertain };
    },
  };
}

export async function listingOf(subject: Subject): Promise<Listing> {
  const printed = subject.result?.printed;
  return printed ? printedListing(subject, printed) : stateListing(subject);
}
