import { Rational } from '@pincer/numeric';
import { log10 } from '../../charts/log-scale.ts';
import { firstIndex, lastUpTo, type Point, type Series } from '../../compute/check/series.ts';
import { exactText, rationalOf } from '../../text/format.ts';
import type { WorkSettings } from '../../work/work.ts';
import { axisOf, type Axis } from './axis.ts';

/** A value far out of view is drawn this many view heights away, as SVG loses precision far from its origin. */
const OUT_OF_VIEW = 20;
/** No screen tells more sweeps apart than this. */
const RESOLUTION = 600;

/** A value after a sweep, as a position on its axis. */
export interface Vertex {
  readonly sweep: number;
  readonly at: number;
}

/** A named value to draw a line at. */
export interface Level {
  readonly name: string;
  readonly at: number;
}

export type Sweeps = readonly [from: number, to: number];

export interface BoundsPlot {
  readonly axis: Axis;
  readonly sweeps: Sweeps;
  readonly bands: readonly { readonly lower: readonly Vertex[]; readonly upper: readonly Vertex[] }[];
  readonly levels: readonly Level[];
}

/** Positions are logarithms: −∞ for a width of 0, and ∞ for an infinite one. */
export interface WidthPlot {
  readonly sweeps: Sweeps;
  readonly lines: readonly (readonly Vertex[])[];
  readonly goal?: Level;
}

function lastSweepOf(series: readonly Series[]): number {
  return Math.max(0, ...series.map(({ points }) => points.at(-1)?.sweep ?? 0));
}

/** The points from the one that holds at the start of the view, without those that would fall on a neighbour. */
function visible(points: readonly Point[], [from, to]: Sweeps): Point[] {
  const least = (to - from) / RESOLUTION;
  const columnOf = (index: number): number => Math.floor((points[index].sweep - from) / least);
  const after = firstIndex(points, ({ sweep }) => sweep >= from);
  const first = points[after]?.sweep === from ? after : Math.max(0, after - 1);
  return points.filter(
    (_, index) =>
      index === first ||
      (index > first &&
        (index >= points.length - 2 || columnOf(index) !== columnOf(index + 1) || least <= 1)),
  );
}

/** The series as they were after a sweep. */
export function seriesUpTo(series: readonly Series[], sweep: number): Series[] {
  return series.map((one) => {
    const count = lastUpTo(one.points, sweep) + 1;
    return count === one.points.length
      ? one
      : { ...one, points: one.points.slice(0, count), ending: undefined };
  });
}

/** `marks` names values to draw a line at, such as a threshold. */
export function boundsPlotOf(
  series: readonly Series[],
  marks: Record<string, string | undefined>,
  zoom: number,
): BoundsPlot {
  const named = Object.entries(marks)
    .flatMap(([name, text]) => (text === undefined ? [] : [{ name, value: rationalOf(text) }]))
    .filter(({ value }) => value.isFinite);
  const axis = axisOf(
    series,
    named.map(({ value }) => value),
    zoom,
  );
  const positionOf = (text: string): number =>
    Math.min(Math.max(axis.positionOf(rationalOf(text)), -OUT_OF_VIEW), OUT_OF_VIEW);

  // A close view starts with the sweep before a bound of the first series comes into it.
  const main = series.at(0)?.points ?? [];
  const entering = firstIndex(main, ({ lower, upper }) => positionOf(lower) >= 0 || positionOf(upper) <= 1);
  const from = main[lastUpTo(main, (main.at(entering)?.sweep ?? 0) - 1)]?.sweep ?? 0;
  const sweeps = [from, Math.max(from + 1, lastSweepOf(series))] as const;
  const bands = series.map(({ points }) => {
    const shown = visible(points, sweeps);
    const side = (key: 'lower' | 'upper') =>
      shown.map((point) => ({ sweep: point.sweep, at: positionOf(point[key]) }));
    return { lower: side('lower'), upper: side('upper') };
  });

  const levels = named
    .filter(({ value }, index) => named.findIndex((other) => other.value.equals(value)) === index)
    .map(({ value }) => {
      const names = named.filter((other) => other.value.equals(value)).map(({ name }) => name);
      return { name: `${names.join(' and ')} ${exactText(value)}`, at: axis.positionOf(value) };
    });
  return { axis, sweeps, bands, levels: levels.filter(({ at }) => at >= 0 && at <= 1) };
}

function logWidthOf({ lower, upper }: Point): number {
  if (lower === upper) return -Infinity;
  return upper === 'infinity' ? Infinity : log10(rationalOf(upper).subtract(rationalOf(lower)));
}

/** The width at which a query stops. A relative ε is a share of the lower bound, for which the latest stands. */
function goalOf(
  { epsilon, absolute }: Pick<WorkSettings, 'epsilon' | 'absolute'>,
  latest?: Point,
): Level | undefined {
  const scale = absolute ? Rational.ONE : latest && rationalOf(latest.lower);
  if (!scale?.isFinite || scale.sign === 0) return undefined;
  const size = epsilon < 1e-3 ? epsilon.toExponential() : String(epsilon);
  return { name: `ε = ${size}${absolute ? '' : ' of the value'}`, at: Math.log10(epsilon) + log10(scale) };
}

/** `width` is absent for a threshold, which ignores ε. */
export function widthPlotOf(
  series: readonly Series[],
  width?: Pick<WorkSettings, 'epsilon' | 'absolute'>,
): WidthPlot {
  const sweeps = [0, Math.max(1, lastSweepOf(series))] as const;
  const lines = series.map(({ points, isEstimate }) =>
    isEstimate ? [] : visible(points, sweeps).map((point) => ({ sweep: point.sweep, at: logWidthOf(point) })),
  );
  return { sweeps, lines, goal: width && goalOf(width, series.at(0)?.points.at(-1)) };
}
