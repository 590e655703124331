import { DECIMAL_DIGITS, Interval, toDecimal } from '@pincer/numeric';
import { csvOf } from '../../common/escape.ts';
import { exactText, intervalText, outwards, rationalOf } from '../../common/format.ts';
import type { Point, Series } from '../../compute/check/series.ts';
import { axisOf, log10, type Axis } from './axis.ts';

/** A value far out of view is drawn this many view heights away, as SVG loses precision far from its origin. */
const OUT_OF_VIEW = 20;

export interface PlottedPoint {
  readonly sweep: number;
  /** As positions on the axis. */
  readonly lower: number;
  readonly upper: number;
  /** The logarithm of the width; null where that is 0 or infinite. */
  readonly width: number | null;
}

export interface Plot {
  readonly axis: Axis;
  /** The sweeps in view. */
  readonly sweeps: readonly [number, number];
  readonly lines: readonly (readonly PlottedPoint[])[];
  /** Where each estimate has stopped, which the bounds may be hiding. */
  readonly stops: readonly (PlottedPoint | undefined)[];
  readonly marks: readonly { readonly name: string; readonly at: number }[];
}

function intervalOf({ lower, upper }: Point): Interval {
  return Interval.between(rationalOf(lower), rationalOf(upper));
}

/** `marks` names values to draw a line at, such as a threshold. */
export function plotOf(
  series: readonly Series[],
  marks: Record<string, string | undefined>,
  zoom: number,
): Plot {
  const named = Object.entries(marks)
    .flatMap(([name, text]) => (text === undefined ? [] : [{ name, value: rationalOf(text) }]))
    .filter(({ value }) => value.isFinite);
  const axis = axisOf(
    series,
    named.map(({ value }) => value),
    zoom,
  );
  const near = (position: number): number => Math.min(Math.max(position, -OUT_OF_VIEW), OUT_OF_VIEW);
  const lines = series.map(({ points }) =>
    points.map((point): PlottedPoint => {
      const { lower, upper } = intervalOf(point);
      const hasWidth = upper.isFinite && upper.compare(lower) > 0;
      return {
        sweep: point.sweep,
        lower: near(axis.positionOf(lower)),
        upper: near(axis.positionOf(upper)),
        width: hasWidth ? log10(upper.subtract(lower)) : null,
      };
    }),
  );

  // A close view starts with the sweep before a bound of the first series comes into it.
  const main = lines.at(0) ?? [];
  const entering = main.findIndex(({ lower, upper }) => lower >= 0 || upper <= 1);
  const from = main.findLast(({ sweep }) => sweep < (main[entering]?.sweep ?? 0))?.sweep ?? 0;
  const to = Math.max(from + 1, ...lines.map((line) => line.at(-1)?.sweep ?? 0));
  const inView = named.map(({ name, value }) => ({
    name: `${name} ${exactText(value)}`,
    at: axis.positionOf(value),
  }));
  const stops = series.map(({ isEstimate, ending }, index) =>
    isEstimate && ending ? lines[index].at(-1) : undefined,
  );
  return { axis, sweeps: [from, to], lines, stops, marks: inView.filter(({ at }) => at >= 0 && at <= 1) };
}

/** Whole powers of ten that span the widths. */
export function widthTicks(lines: Plot['lines']): number[] {
  const widths = lines.flatMap((line) => line.flatMap(({ width }) => width ?? []));
  const top = Math.ceil(Math.max(0, ...widths));
  const span = top - Math.floor(Math.min(top - 1, ...widths));
  const step = Math.ceil(span / 6);
  return Array.from({ length: Math.ceil(span / step) + 1 }, (_, index) => top - index * step).reverse();
}

export function latestText({ points, sound, precision, isEstimate }: Series): string {
  const last = points.at(-1);
  if (!last) return '';
  if (isEstimate) return `≈ ${toDecimal(rationalOf(last.lower), 'nearest', 10)}`;
  return intervalText(outwards(intervalOf(last), DECIMAL_DIGITS[precision]), sound);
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
