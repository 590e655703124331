import { Rational, toFloat } from '@pincer/numeric';
import { csvOf } from '../../common/escape.ts';
import { assignmentsText, rationalOf } from '../../common/format.ts';
import type { Measurement } from '../../compute/experiments/experiment.ts';

export const MOST_BANDS = 8;
const MOST_POINTS = 400;

export interface Band {
  readonly name: string;
  /** A value that is refused, Boolean or infinite leaves a gap. */
  readonly points: readonly { readonly x: number; readonly range: readonly [number, number] | null }[];
}

/** The swept constants that can be the horizontal axis, the one with the most values first. */
export function axesOf(measurements: readonly Measurement[]): string[] {
  const countOf = (name: string): number => new Set(measurements.map(({ at }) => at[name])).size;
  return Object.entries(measurements.at(0)?.at ?? {})
    .filter(([, value]) => Rational.parse(value) !== undefined)
    .map(([name]) => name)
    .sort((first, second) => countOf(second) - countOf(first));
}

function rangeOf({ reply }: Measurement): [number, number] | null {
  if (!('answer' in reply) || !reply.answer.brief) return null;
  const { lower, upper } = reply.answer.result;
  const range: [number, number] = [toFloat(rationalOf(lower), 'down'), toFloat(rationalOf(upper), 'up')];
  return range.every(Number.isFinite) ? range : null;
}

/** One band along `axis` for each combination of the other swept constants, thinned for drawing. */
export function bandsOf(measurements: readonly Measurement[], axis: string): Band[] {
  const groups = new Map<string, Measurement[]>();
  for (const measurement of measurements) {
    const others = Object.entries(measurement.at).filter(([name]) => name !== axis);
    const name = assignmentsText(Object.fromEntries(others));
    const group = groups.get(name) ?? [];
    group.push(measurement);
    groups.set(name, group);
  }
  return [...groups].map(([name, group]) => {
    const stride = Math.ceil(group.length / MOST_POINTS);
    const points = group
      .filter((_, index) => index % stride === 0 || index === group.length - 1)
      .map((point) => ({ x: toFloat(rationalOf(point.at[axis]), 'nearest'), range: rangeOf(point) }));
    return { name, points };
  });
}

export function experimentCsv(property: string, measurements: readonly Measurement[]): string {
  const constants = Object.keys(measurements.at(0)?.at ?? {});
  const columns = ['lower', 'upper', 'verdict', 'exact', 'status', 'sound', 'method', 'engine'] as const;
  const rows = measurements.map(({ at, reply }) => [
    property,
    ...constants.map((name) => at[name]),
    ...columns.map((column) => ('answer' in reply ? reply.answer.result[column] : undefined)),
    'faults' in reply ? reply.faults.map(({ message }) => message).join('; ') : undefined,
  ]);
  return csvOf([['property', ...constants, ...columns, 'refusal'], ...rows]);
}
