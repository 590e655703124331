import { csvOf } from '@pincer/exchange/csv';
import { DECIMAL_DIGITS, Interval, toDecimal } from '@pincer/numeric';
import { lastUpTo, type Milestone, type Point, type Series } from '../../compute/check/series.ts';
import { intervalText, outwards, rationalOf, withInfinitySign } from '../../text/format.ts';

const ESTIMATE_DIGITS = 10;

const MILESTONES: Readonly<Record<Milestone['kind'], string>> = {
  component: 'component ends',
  proposal: 'strategy iteration',
  elimination: 'elimination',
  exact: 'exact arithmetic',
  stall: 'stalls',
};

export function milestoneText({ kind, isInVain }: Milestone): string {
  return MILESTONES[kind] + (isInVain ? ' tried' : '');
}

function intervalOf({ lower, upper }: Point): Interval {
  return Interval.between(rationalOf(lower), rationalOf(upper));
}

export function pointAt({ points }: Series, sweep: number): Point | undefined {
  return points[lastUpTo(points, sweep)];
}

/** What a series has after a sweep, in a line. */
export function readingText(series: Series, sweep: number): string {
  const point = pointAt(series, sweep);
  if (!point) return '';
  if (series.isEstimate) return `≈ ${toDecimal(rationalOf(point.lower), 'nearest', ESTIMATE_DIGITS)}`;
  return intervalText(outwards(intervalOf(point), DECIMAL_DIGITS[series.precision]), series.sound);
}

/** The same, as named numbers. */
export function readingOf(series: Series, sweep: number): (readonly [name: string, text: string])[] {
  const point = pointAt(series, sweep);
  if (!point) return [];
  if (series.isEstimate) return [['value', readingText(series, sweep)]];
  const interval = intervalOf(point);
  const { lower, upper } = outwards(interval, DECIMAL_DIGITS[series.precision]);
  const width = interval.isExact ? '0' : toDecimal(interval.upper.subtract(interval.lower), 'up', 3);
  return Object.entries({ upper, lower, width }).map(([name, text]) => [
    name,
    (series.sound ? '' : '≈ ') + withInfinitySign(text),
  ]);
}

export function seriesCsv(series: readonly Series[]): string {
  const rows = series.flatMap(({ name, sound, precision, points, isEstimate }) =>
    points.map((point) => {
      const { lower, upper } = outwards(intervalOf(point), DECIMAL_DIGITS[precision]);
      return [name, sound, point.sweep, lower, isEstimate ? undefined : upper];
    }),
  );
  return csvOf([['method', 'sound', 'sweep', 'lower', 'upper'], ...rows]);
}
