// Lists of cases with references, as the conformance runner and the practitioners' set have them.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { Interval, Rational } from '@pincer/numeric';

/** A reference that is not exact holds to this. */
const ABOUT = Interval.between(Rational.parse('0.9999'), Rational.parse('1.0001'));

export function readCases(file, isWanted) {
  return JSON.parse(readFileSync(file, 'utf8'))
    .filter(isWanted)
    .map((item) => ({
      ...item,
      files: [item.model, item.properties].filter(Boolean).map((name) => join(dirname(file), name)),
    }));
}

export function boundsOf({ lower, upper }) {
  return Interval.between(Rational.parse(lower), Rational.parse(upper));
}

export function missesReference(bounds, { expect, about }) {
  if (expect) return !bounds.contains(Rational.parse(expect));
  return about !== undefined && !bounds.multiply(ABOUT).contains(Rational.parse(about));
}

/**
 * Gives the rows in the order of the cases, and saves them after each. Those of an earlier run are kept, but for the ones
 * that `match` picks.
 */
export async function measureEach(cases, match, { earlier = [], save }, measure) {
  const rows = new Map<string, any>(earlier.map((row) => [row.id, row]));
  const due = cases.filter(({ id }) => (match ? new RegExp(match).test(id) : !rows.has(id)));
  const inOrder = () => cases.flatMap(({ id }) => rows.get(id) ?? []);
  for (const item of due) {
    rows.set(item.id, { id: item.id, ...(await measure(item, rows.get(item.id))) });
    save(inOrder());
  }
  return inOrder();
}
