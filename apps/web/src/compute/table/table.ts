import { csvOf } from '@pincer/exchange/csv';
import type { Verdict } from '@pincer/checker';
import { DECIMAL_DIGITS, Rational, toDecimal, toFloat, type Interval } from '@pincer/numeric';
import { exactText, outwards, weightText, type Printed } from '../../text/format.ts';
import { isSoundWay } from '../../text/naming.ts';
import { TRACED_STATES } from '../../work/limits.ts';
import { Slices } from '../check/slices.ts';
import type { Subject } from '../check/subject.ts';
import { exitRateOf, isImmediate } from '../states/timing.ts';
import { listingOf, type Finding, type Listing } from './listing.ts';
import { orderBy, type Key } from './order.ts';

const PAGE_ROWS = 100;
const BRIEF_DIGITS = 7;
const BRIEF_RATE = 14;
const LONGEST_RATE = 200;
const CSV_BATCH = 1000;
const VERDICTS: readonly Verdict[] = ['false', 'unknown', 'true'];

/** A variable is given by its position, as it may have any name. */
export type Column = number | 'lower' | 'upper' | 'width' | 'verdict';

export interface Sort {
  readonly column: Column;
  readonly isDescending: boolean;
}

export interface TableRequest {
  readonly sort?: Sort;
  readonly page: number;
  readonly hasAllDigits: boolean;
}

export interface Row extends Omit<Finding, 'bounds'> {
  /** Its number in the state space, or −1. */
  readonly state: number;
  readonly values: readonly string[];
  readonly tags: readonly string[];
  readonly exitRate?: string;
  readonly bounds?: Printed & { readonly width: string };
  /** A probability's bounds, for drawing. */
  readonly span?: readonly [number, number];
}

export interface TablePage extends Pick<
  Listing,
  'count' | 'isPrinted' | 'hasBounds' | 'hasVerdict' | 'hasExact'
> {
  readonly variables: readonly string[];
  /** What the verdicts are on, as `>= 1/3`. */
  readonly comparison?: string;
  readonly isSound: boolean;
  /** Whether the run went for narrow bounds in every state, and not just in those that the property asks about. */
  readonly everyState: boolean;
  readonly isTimed: boolean;
  readonly hasRates: boolean;
  /** The page that was asked for, or the last. */
  readonly page: number;
  readonly pages: number;
  /** How many rows come before it. */
  readonly offset: number;
  readonly rows: readonly Row[];
}

function widthOf(bounds: Interval): Rational {
  return bounds.isExact ? Rational.ZERO : bounds.upper.subtract(bounds.lower);
}

function keyOf(listing: Listing, column: Column, row: number): Key {
  if (typeof column === 'number') {
    const text = Object.values(listing.valuationOf(row))[column];
    return /^-?\d+([./]\d+)?(e[-+]?\d{1,4})?$/.test(text) ? (Rational.parse(text) ?? text) : text;
  }
  const { bounds, verdict } = listing.findingOf(row);
  if (column === 'verdict') return verdict && Rational.of(VERDICTS.indexOf(verdict));
  return bounds && (column === 'width' ? widthOf(bounds) : bounds[column]);
}

interface Kept {
  readonly isFinal: boolean;
  readonly listing: Promise<Listing>;
  sorted?: { readonly by: string; readonly order: Promise<Uint32Array> };
}

const kept = new WeakMap<Subject, Kept>();

/** A large table is sorted again only when its run ends, not with each report of progress. */
async function arranged(
  subject: Subject,
  sort?: Sort,
): Promise<{ listing: Listing; rowAt: (place: number) => number }> {
  const isFinal = subject.result !== undefined;
  let table = kept.get(subject);
  if (table?.isFinal !== isFinal) kept.set(subject, (table = { isFinal, listing: listingOf(subject) }));
  const listing = await table.listing;
  if (!sort) return { listing, rowAt: (place) => place };
  const by = JSON.stringify(sort);
  if (table.sorted?.by !== by || listing.count <= TRACED_STATES) {
    table.sorted = {
      by,
      order: orderBy(listing.count, (row) => keyOf(listing, sort.column, row), sort.isDescending),
    };
  }
  const order = await table.sorted.order;
  return { listing, rowAt: (place) => order[place] };
}

function allDigitsOf({ context }: Subject): number {
  return Math.max(DECIMAL_DIGITS[context.way.precision], DECIMAL_DIGITS.double);
}

function exitRateText({ space }: Subject, state: number, longest: number): string | undefined {
  const exit = exitRateOf(space, state);
  return exit && weightText(exit, longest);
}

export async function tablePage(subject: Subject, request: TableRequest): Promise<TablePage> {
  const { space, analysis, context } = subject;
  const { listing, rowAt } = await arranged(subject, request.sort);
  const { count, isPrinted, hasBounds, hasVerdict, hasExact } = listing;
  const pages = Math.max(1, Math.ceil(count / PAGE_ROWS));
  const page = Math.min(request.page, pages - 1);
  const offset = page * PAGE_ROWS;
  const digits = request.hasAllDigits ? allDigitsOf(subject) : BRIEF_DIGITS;
  const isProbability = !isPrinted && analysis?.quantity === 'probability';
  const rows = Array.from({ length: Math.min(PAGE_ROWS, count - offset) }, (_, index): Row => {
    const row = rowAt(offset + index);
    const state = listing.stateOf(row);
    const { bounds, ...finding } = listing.findingOf(row);
    const tags = {
      initial: state >= 0 && state < space.initialStates,
      goal: analysis?.goal[state] === 1,
      immediate: isImmediate(space, state),
    };
    return {
      ...finding,
      state,
      values: Object.values(listing.valuationOf(row)),
      tags: Object.entries(tags).flatMap(([tag, holds]) => (holds ? tag : [])),
      exitRate: exitRateText(subject, state, BRIEF_RATE),
      bounds: bounds && { ...outwards(bounds, digits), width: toDecimal(widthOf(bounds), 'up', 2) },
      span:
        bounds && isProbability ? [toFloat(bounds.lower, 'down'), toFloat(bounds.upper, 'up')] : undefined,
    };
  });
  const threshold = isPrinted ? undefined : analysis?.threshold;
  return {
    ...{ count, isPrinted, hasBounds, hasVerdict, hasExact, page, pages, offset, rows },
    variables: Object.keys(space.valuation(0)),
    comparison: threshold && `${threshold.relation} ${exactText(threshold.value)}`,
    isSound: isSoundWay(context.way),
    everyState: context.everyState,
    isTimed: context.instance.model.type === 'pta',
    hasRates: space.rates !== undefined,
  };
}

/** Every row, in the order shown and with all digits. */
export async function tableCsv(subject: Subject, sort?: Sort): Promise<Blob> {
  const { listing, rowAt } = await arranged(subject, sort);
  const { count, hasBounds, hasExact, hasVerdict, isPrinted } = listing;
  const wanted = {
    'exit rate': subject.space.rates !== undefined,
    lower: hasBounds,
    upper: hasBounds,
    exact: hasExact,
    verdict: hasVerdict,
    uncertain: isPrinted,
    sound: true,
  };
  const columns = (Object.keys(wanted) as (keyof typeof wanted)[]).filter((column) => wanted[column]);
  const sound = isSoundWay(subject.context.way);
  const lineAt = (place: number) => {
    const { bounds, exact, verdict, uncertain = false } = listing.findingOf(rowAt(place));
    const { lower, upper }: Partial<Printed> = bounds ? outwards(bounds, allDigitsOf(subject)) : {};
    const rate = wanted['exit rate']
      ? exitRateText(subject, listing.stateOf(rowAt(place)), LONGEST_RATE)
      : undefined;
    const fields = { 'exit rate': rate, lower, upper, exact, verdict, uncertain, sound };
    return [...Object.values(listing.valuationOf(rowAt(place))), ...columns.map((column) => fields[column])];
  };
  // As blobs, the parts need not stay in the worker's heap.
  const parts = [new Blob([csvOf([[...Object.keys(subject.space.valuation(0)), ...columns]])])];
  const slices = new Slices();
  for (let from = 0; from < count; from += CSV_BATCH) {
    const lines = Array.from({ length: Math.min(CSV_BATCH, count - from) }, (_, index) =>
      lineAt(from + index),
    );
    parts.push(new Blob([csvOf(lines)]));
    if (slices.isOver) await slices.next();
  }
  return new Blob(parts);
}
