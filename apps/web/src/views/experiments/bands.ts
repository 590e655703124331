import { csvOf } from '@pincer/exchange/csv';
import { Rational } from '@pincer/numeric';
import { positionOf, rangeOf, type Band, type Scale, type Scales } from '../../charts/band.ts';
import type { Measurement } from '../../compute/experiments/experiment.ts';
import { assignmentsText } from '../../text/format.ts';

export const MOST_BANDS = 8;
const MOST_POINTS = 400;
const MOST_TICKS = 40;

/** The swept constants that can be the horizontal axis, the one with the most values first. */
export function axesOf(measurements: readonly Measurement[]): string[] {
  const countOf = (name: string): number => new Set(measurements.map(({ at }) => at[name])).size;
  return Object.entries(measurements.at(0)?.at ?? {})
    .filter(([, value]) => Rational.parse(value) !== undefined)
    .map(([name]) => name)
    .sort((first, second) => countOf(second) - countOf(first));
}

function rangeIn({ reply }: Measurement, scale: Scale): [number, number] | null {
  return 'answer' in reply && reply.answer.brief ? rangeOf(reply.answer.result, scale) : null;
}

/** The values that a constant was given, as they were written and in rising order. Many are thinned evenly. */
export function ticksOf(measurements: readonly Measurement[], axis: string, scale: Scale) {
  const ticks = [...new Set(measurements.map(({ at }) => at[axis]))]
    .map((label) => ({ label, at: positionOf(label, scale) }))
    .filter(({ at }) => Number.isFinite(at))
    .sort((first, second) => first.at - second.at);
  const stride = Math.ceil(ticks.length / MOST_TICKS);
  return ticks.filter((_, index) => index % stride === 0);
}

/** One band along `axis` for each combination of the other swept constants, thinned for drawing. */
export function bandsOf(measurements: readonly Measurement[], axis: string, scales: Scales): Band[] {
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
      .map((point) => ({ x: positionOf(point.at[axis], scales.x), range: rangeIn(point, scales.y) }))
      .filter(({ x }) => Number.isFinite(x));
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
