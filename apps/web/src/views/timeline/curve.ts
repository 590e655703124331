import { csvOf } from '@pincer/exchange/csv';
import { linearText, positionOf, rangeOf, type Band, type Scale, type Tick } from '../../charts/band.ts';
import type { Timeline } from '../../compute/timeline/timeline.ts';

const MOST_TICKS = 10;

export function bandOf({ points, quantity }: Timeline, scale: Scale): Band {
  return {
    name: quantity,
    points: points.map((point) => ({ x: positionOf(point.at, 'linear'), range: rangeOf(point, scale) })),
  };
}

/** At round values, which are whole for steps. */
export function ticksOf({ points, measure }: Timeline): Tick[] {
  const [from, to] = [points[0], points[points.length - 1]].map(({ at }) => positionOf(at, 'linear'));
  const least = Math.max((to - from) / MOST_TICKS, measure === 'steps' ? 1 : 0);
  const unit = 10 ** Math.floor(Math.log10(least));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= least) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: MOST_TICKS + 1 }, (_, index) =>
    Number(((first + index) * step).toPrecision(15)),
  )
    .filter((at) => at <= to)
    .map((at) => ({ at, label: linearText(at) }));
}

export function timelineCsv(property: string, { measure, points, isSound }: Timeline): string {
  const rows = points.map(({ at, lower, upper }) => [property, at, lower, upper, isSound]);
  return csvOf([['property', measure, 'lower', 'upper', 'sound'], ...rows]);
}
