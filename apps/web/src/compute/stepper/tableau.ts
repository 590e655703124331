import type { Analysis } from '@pincer/checker';
import { DECIMAL_DIGITS, toFloat, type Interval, type Precision } from '@pincer/numeric';
import { FIRST_STATE, intervalAt, ONE, REWARD, ZERO, type Bounds, type Problem } from '@pincer/solver';
import { counted, outwards, withInfinitySign } from '../../text/format.ts';
import { stateName } from '../states/state-details.ts';

const MOST_ROWS = 40;
const COLUMNS = { least: 3, most: 10, characters: 64 };
const LEAST_DIGITS = 4;

/** One bound after one sweep. */
export interface Entry {
  readonly text: string;
  /** Whether that sweep moved it, which the text may be too short to show. */
  readonly hasMoved: boolean;
}

export interface TableauRow {
  /** The first state of the row, for selecting it. */
  readonly state: number;
  readonly name: string;
  readonly isSelected: boolean;
  /** The sweep whose bounds the selected state's update reads from this row, if it reads any. */
  readonly readAt?: number;
  readonly cells: readonly Record<'lower' | 'upper', Entry>[];
}

/** The table of a lecture: the states in the order in which they are swept, by some sweeps in a row. */
export interface Tableau {
  readonly sweeps: readonly number[];
  readonly rows: readonly TableauRow[];
  /** What the rows leave out. */
  readonly rest: readonly string[];
}

/** The sweeps to show around one: more of those that led to it than of those to come. */
export function columnsAround(sweep: number, last: number, count = COLUMNS.most): number[] {
  const first = Math.max(0, Math.min(sweep + Math.floor(count / 3), last) + 1 - count);
  return Array.from({ length: Math.min(count, last + 1) }, (_, index) => first + index);
}

export function slotName(analysis: Analysis, slot: number): string {
  if (slot < FIRST_STATE) return slot === REWARD ? 'reward' : `known to be ${slot === ZERO ? 0 : 1}`;
  const first = analysis.slot.indexOf(slot);
  const isShared = first !== analysis.slot.lastIndexOf(slot);
  return `${isShared ? 'end component of ' : ''}${stateName(analysis, first)}`;
}

/** Enough digits for the two ends to differ in the last two. */
function digitsFor({ lower, upper }: Interval, precision: Precision): number {
  if (!upper.isFinite || upper.compare(lower) <= 0) return LEAST_DIGITS;
  const share = toFloat(upper.subtract(lower).divide(upper), 'nearest');
  return Math.min(Math.max(Math.ceil(-Math.log10(share)) + 2, LEAST_DIGITS), DECIMAL_DIGITS[precision]);
}

export interface TableauRequest {
  readonly analysis: Analysis;
  readonly problem: Problem;
  readonly precision: Precision;
  readonly slot: number;
  readonly sweep: number;
  readonly last: number;
  /** For the most columns around the sweep, and the sweep before them. */
  readonly boundsAt: (sweep: number) => Bounds;
}

export function tableauOf({
  analysis,
  problem,
  precision,
  slot,
  sweep,
  last,
  boundsAt,
}: TableauRequest): Tableau {
  const { choiceStart, branchStart, target } = problem;
  const slots = choiceStart.length - 1;
  const isSwept = slot >= FIRST_STATE;
  const read = isSwept
    ? target.subarray(branchStart[choiceStart[slot]], branchStart[choiceStart[slot + 1]])
    : [];
  const centre = isSwept ? slot : slots - 1;
  const nearest = Array.from({ length: slots }, (_, other) => other).sort(
    (a, b) => Math.abs(a - centre) - Math.abs(b - centre),
  );
  const shown = [...new Set([slot, ...read, ...nearest])]
    .filter((other) => other >= FIRST_STATE)
    .slice(0, MOST_ROWS)
    .sort((a, b) => a - b);

  const digits = digitsFor(intervalAt(boundsAt(sweep), centre), precision);
  const fitting = Math.floor(COLUMNS.characters / (digits + 2));
  const sweeps = columnsAround(sweep, last, Math.min(Math.max(fitting, COLUMNS.least), COLUMNS.most));
  const cellOf = (row: number, column: number) => {
    const [before, now] = [Math.max(0, column - 1), column].map((at) => intervalAt(boundsAt(at), row));
    const texts = outwards(now, digits);
    const entry = (side: 'lower' | 'upper') => ({
      text: withInfinitySign(texts[side]),
      hasMoved: !now[side].equals(before[side]),
    });
    return { lower: entry('lower'), upper: entry('upper') };
  };
  const reads = new Set(sweep > 0 ? read : []);
  const rows = shown.map((row) => ({
    state: analysis.slot.indexOf(row),
    name: slotName(analysis, row),
    isSelected: row === slot,
    // A sweep updates in place, so an earlier row is read as this sweep has left it.
    readAt: reads.has(row) ? sweep - Number(row >= slot) : undefined,
    cells: sweeps.map((column) => cellOf(row, column)),
  }));

  const known = (
    [
      [ZERO, '0'],
      [ONE, '1'],
      [-1, '∞'],
    ] as const
  ).flatMap(([constant, value]) => {
    const count = analysis.slot.filter((other) => other === constant).length;
    return count > 0 ? `${counted(count, 'state')} known to be ${value}` : [];
  });
  const others = slots - FIRST_STATE - rows.length;
  return { sweeps, rows, rest: others > 0 ? [counted(others, 'more row'), ...known] : known };
}
