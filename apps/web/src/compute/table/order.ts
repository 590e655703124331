import { Rational, toFloat } from '@pincer/numeric';
import { Slices } from '../check/slices.ts';

/** Work between two looks at the clock. */
const BATCH = 1024;

/** Numbers come before names. A row without a key comes last, in either direction. */
export type Key = Rational | string | undefined;

const [FLOAT, FRACTION, NAME, MISSING] = [0, 1, 2, 3];

/** A stable merge sort that gives way, as millions of rows take seconds. */
async function sorted(
  count: number,
  compare: (first: number, second: number) => number,
): Promise<Uint32Array> {
  const slices = new Slices();
  let [from, to] = [new Uint32Array(count).map((_, row) => row), new Uint32Array(count)];
  for (let run = 1; run < count; run *= 2) {
    for (let start = 0; start < count; start += 2 * run) {
      const [middle, end] = [Math.min(start + run, count), Math.min(start + 2 * run, count)];
      for (let at = start, left = start, right = middle; at < end; at++) {
        const takesLeft = left < middle && (right === end || compare(from[left], from[right]) <= 0);
        to[at] = from[takesLeft ? left++ : right++];
        if (at % BATCH === 0 && slices.isOver) await slices.next();
      }
    }
    [from, to] = [to, from];
  }
  return from;
}

/**
 * The rows in the exact order of their keys. Rounding keeps an order but for ties, so the nearest doubles decide
 * most comparisons, and fractions the rest.
 */
export async function orderBy(
  count: number,
  keyOf: (row: number) => Key,
  isDescending: boolean,
): Promise<Uint32Array> {
  const [kinds, floats] = [new Uint8Array(count), new Float64Array(count)];
  const names = new Map<string, number>();
  const slices = new Slices();
  for (let row = 0; row < count; row++) {
    const key = keyOf(row);
    if (key === undefined) kinds[row] = MISSING;
    else if (typeof key === 'string') {
      if (!names.has(key)) names.set(key, names.size);
      [kinds[row], floats[row]] = [NAME, names.get(key) ?? 0];
    } else {
      floats[row] = toFloat(key, 'nearest');
      kinds[row] = Rational.fromNumber(floats[row]).equals(key) ? FLOAT : FRACTION;
    }
    if (row % BATCH === 0 && slices.isOver) await slices.next();
  }

  const ranks = new Uint32Array(names.size);
  const collator = new Intl.Collator('en', { numeric: true });
  [...names]
    .sort(([first], [second]) => collator.compare(first, second))
    .forEach(([, id], rank) => (ranks[id] = rank));
  const rising = (first: number, second: number): number => {
    const kind = Math.max(kinds[first], kinds[second]);
    if (kind === NAME) return kinds[first] - kinds[second] || ranks[floats[first]] - ranks[floats[second]];
    if (floats[first] !== floats[second]) return floats[first] < floats[second] ? -1 : 1;
    return kind === FLOAT ? 0 : (keyOf(first) as Rational).compare(keyOf(second) as Rational);
  };
  const isMissing = (row: number): number => Number(kinds[row] === MISSING);
  return sorted(count, (first, second) => {
    if (isMissing(first) || isMissing(second)) return isMissing(first) - isMissing(second);
    return isDescending ? rising(second, first) : rising(first, second);
  });
}
