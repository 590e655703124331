import type { Ruler } from '../../charts/style.ts';
import type { Milestone } from '../../compute/check/series.ts';
import type { Level, Sweeps, Vertex } from './plot.ts';
import { milestoneText } from './readings.ts';

/** A level stretch longer than this many pixels could be taken for a stall. */
const LONG_TREAD = 14;
/** The share of the sweeps in view that is left after the last, to show its bounds. */
const LAST_TREAD = 0.05;
const GAP = 6;

/** The plot's box in pixels, and where sweeps and positions fall in it. */
export interface Frame {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  readonly ruler: Ruler;
  x(sweep: number): number;
  y(at: number): number;
  sweepAt(x: number): number;
}

export function lastTreadOf([from, to]: Sweeps): number {
  return Math.max(0.9, LAST_TREAD * (to - from));
}

/** Whole sweeps at a round distance. */
export function sweepTicks([from, to]: Sweeps, most: number): number[] {
  const least = Math.max(1, (to - from) / Math.max(1, most));
  const unit = 10 ** Math.floor(Math.log10(least));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= least) ?? 10);
  const first = Math.ceil(from / step);
  return Array.from({ length: Math.floor(to / step) - first + 1 }, (_, index) => (first + index) * step);
}

export interface Stairs {
  /** Every corner, from left to right. */
  readonly corners: readonly (readonly [x: number, y: number])[];
  /** SVG paths: what was sampled, and the long treads over sweeps that were not. */
  readonly known: string;
  readonly unknown: string;
}

/**
 * A bound holds until the next sample, so it is drawn level up to there and never as a slope, which would show
 * progress in sweeps that may have made none. It ends at the sweep `end`.
 */
export function stairsOf(vertices: readonly Vertex[], end: number, frame: Frame): Stairs {
  const corners: [number, number][] = [];
  let [known, unknown] = ['', ''];
  const round = (pixels: number): number => Math.round(pixels * 10) / 10;
  vertices.forEach(({ sweep, at }, index) => {
    const next = vertices.at(index + 1)?.sweep;
    const [x, y, until] = [frame.x(sweep), frame.y(at), frame.x(next ?? end)].map(round);
    corners.push([x, y], [until, y]);
    known += index === 0 ? `M${x},${y}` : `V${y}`;
    if (next === undefined || next - sweep <= 1 || until - x <= LONG_TREAD) known += `H${until}`;
    else {
      const sampled = round(frame.x(sweep + 1));
      known += `H${sampled}M${until},${y}`;
      unknown += `M${sampled},${y}H${until}`;
    }
  });
  return { corners, known, unknown };
}

export interface Label {
  readonly text: string;
  readonly x: number;
  /** Of the text's middle. */
  readonly y: number;
}

/** Names a level on one side of its line, or on the other if there is no room. It ends at `end`, or starts on the left. */
export function levelLabel(level: Level, side: 'above' | 'below', frame: Frame, end = frame.left): Label {
  const { left, top, bottom, ruler } = frame;
  const y = frame.y(level.at);
  const goesBelow = y + ruler.line < bottom && (side === 'below' || y - ruler.line < top);
  const x = Math.max(left + GAP, end - ruler.widthOf(level.name));
  return { text: level.name, x, y: y + (goesBelow ? 0.6 : -0.6) * ruler.line };
}

/**
 * Names both bounds, each outside the band at the first place with room. The bounds move inwards, so a name that
 * starts there stays clear of its line. One that hugs the edge is named inside the band. A name
 * gives way to those that are `taken`, and is left out if there is no room at all.
 */
export function boundLabels(
  sides: Record<'upper' | 'lower', Stairs>,
  taken: readonly Label[],
  frame: Frame,
): Label[] {
  const { left, right, top, bottom, ruler } = frame;
  const width = ruler.widthOf('upper bound');
  const start = left + Math.min(0.2 * (right - left), right - left - width);
  const clash = (first: Label, second: Label): boolean =>
    Math.abs(first.y - second.y) < ruler.line &&
    first.x < second.x + ruler.widthOf(second.text) &&
    second.x < first.x + ruler.widthOf(first.text);
  const placed = [...taken];
  const fits = (label: Label): boolean =>
    label.x + width <= right + GAP &&
    label.y - ruler.line / 2 >= top &&
    label.y + ruler.line / 2 <= bottom &&
    !placed.some((other) => clash(other, label));
  for (const side of ['upper', 'lower'] as const) {
    const outwards = (side === 'upper' ? -1 : 1) * ruler.line;
    const treads = sides[side].corners.flatMap(([x, y], index, all) =>
      index % 2 === 0 && all[index + 1][0] > start ? [{ x: Math.max(x, start) + GAP, y }] : [],
    );
    const edge = Math.min(Math.max(treads.at(0)?.y ?? top, top), bottom);
    const places = [
      ...[0.7, 1.7].flatMap((lines) => treads.map(({ x, y }) => ({ x, y: y + lines * outwards }))),
      ...[start, start + width + GAP, left].map((x) => ({ x: x + GAP, y: edge - 0.7 * outwards })),
    ];
    const label = places.map((place) => ({ ...place, text: `${side} bound` })).find(fits);
    if (label) placed.push(label);
  }
  return placed.slice(taken.length);
}

export interface Flag {
  readonly x: number;
  readonly isMinor: boolean;
  /** Absent where there is no room. `x` is its middle. */
  readonly label?: { readonly text: string; readonly x: number };
}

/** One flag for each sweep in view at which something happened. Those that changed the run's course are named first. */
export function flagsOf(milestones: readonly Milestone[], frame: Frame): Flag[] {
  const { left, right, ruler } = frame;
  const groups = new Map<number, Milestone[]>();
  for (const milestone of milestones) {
    const x = Math.round(frame.x(milestone.sweep));
    if (x >= Math.floor(left) && x <= right) groups.set(x, [...(groups.get(x) ?? []), milestone]);
  }
  const rankOf = ({ kind, isInVain }: Milestone): number => (isInVain ? 2 : kind === 'component' ? 1 : 0);
  const taken: { from: number; to: number }[] = [];
  return [...groups]
    .map(([x, group]) => ({ x, group, rank: Math.min(...group.map(rankOf)) }))
    .sort((first, second) => first.rank - second.rank || (first.rank === 0 ? second.x - first.x : 0))
    .map(({ x, group, rank }) => {
      const text = [...new Set(group.filter((one) => rankOf(one) === rank).map(milestoneText))].join(
        ', then ',
      );
      const half = ruler.widthOf(text) / 2;
      const middle = Math.min(Math.max(x, left + half), right + 2 * GAP - half);
      const hasRoom = taken.every(({ from, to }) => middle + half <= from || middle - half >= to);
      if (hasRoom) taken.push({ from: middle - half, to: middle + half });
      return { x, isMinor: rank > 0, label: hasRoom ? { text, x: middle } : undefined };
    });
}
