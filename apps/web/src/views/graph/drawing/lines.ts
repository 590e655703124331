import type { Link, Sketch } from '../../../compute/graph/sketch.ts';
import type { Figure, Scale } from './figure.ts';
import {
  between,
  clamp,
  distance,
  flattened,
  leaving,
  type Point,
  type RoundedBox,
} from '../../../charts/geometry.ts';

/** A link as it is drawn, in pixels, from the border of one mark to that of another. */
export interface Line {
  /** Its number among the links of the sketch. */
  readonly index: number;
  readonly link: Link;
  readonly points: readonly Point[];
}

/** So many lines are drawn with fewer pieces each. */
const MANY_LINES = 300;
const SIDES = { right: { x: 1, y: 0 }, down: { x: 0, y: 1 }, up: { x: 0, y: -1 } };

/** The nodes from which no link leads elsewhere. Their loops stand beyond them, where there is room. */
export function sinksOf({ states, links }: Sketch): Set<number> {
  const sinks = new Set(states.keys());
  for (const { from, to } of links) if (from !== to) sinks.delete(from);
  return sinks;
}

function loop(box: RoundedBox, side: Point): Point[] {
  const [depth, breadth] = side.x === 0 ? [box.height / 2, box.width / 2] : [box.width / 2, box.height / 2];
  const size = clamp(Math.min(depth, breadth) * 1.5, 7, 18);
  const at = (out: number, aside: number): Point => ({
    x: box.x + side.x * out - side.y * aside,
    y: box.y + side.y * out + side.x * aside,
  });
  const foot = Math.min(size * 0.3, breadth * 0.5);
  const base = depth - Math.min(box.radius, 2);
  return [at(base, -foot), at(base + size * 1.3, -size), at(base + size * 1.3, size), at(base, foot)];
}

/** It bends to its left, so that the ways there and back are two. */
function arc(from: Point, to: Point, bulge: number, shoulder: number): Point[] {
  const length = distance(from, to) || 1;
  const aside = { x: ((to.y - from.y) / length) * bulge, y: ((from.x - to.x) / length) * bulge };
  const [first, second] = [shoulder, 1 - shoulder].map((share) => {
    const { x, y } = between(from, to, share);
    return { x: x + aside.x, y: y + aside.y };
  });
  return [from, first, second, to];
}

function controlsOf(figure: Figure, scale: Scale, index: number, from: Point, to: Point): readonly Point[] {
  const route = figure.routes?.[index];
  if (route) return route.map(({ x, y }) => ({ x: x * scale.x, y: y * scale.y }));
  const length = distance(from, to);
  if (figure.kind !== 'row') return arc(from, to, Math.min(length * 0.08, 22), 0.3);
  const most = figure.rooms[0].height * 1.2;
  return arc(from, to, (most * length) / (length + 2 * most) + 3, 0.15);
}

/** Some links of a figure, between the marks that are drawn for its nodes. */
export function linesOf(
  figure: Figure,
  scale: Scale,
  indices: readonly number[],
  markOf: (node: number) => RoundedBox,
): Line[] {
  const sinks = sinksOf(figure.sketch);
  // These are the sides on which Graphviz leaves room for loops.
  const [usual, beyond] = figure.flow === 'right' ? [SIDES.up, SIDES.right] : [SIDES.right, SIDES.down];
  return indices.flatMap((index) => {
    const link = figure.sketch.links[index];
    const [from, to] = [markOf(link.from), markOf(link.to)];
    const isLoop = link.from === link.to;
    const side = sinks.has(link.from) && figure.kind === 'diagram' ? beyond : usual;
    const controls = isLoop ? loop(from, side) : controlsOf(figure, scale, index, from, to);
    const points = leaving(
      leaving(
        flattened(controls, figure.kind === 'diagram' || isLoop || indices.length < MANY_LINES ? 24 : 8),
        from,
      ).reverse(),
      to,
    ).reverse();
    return points.length < 2 ? [] : [{ index, link, points }];
  });
}
