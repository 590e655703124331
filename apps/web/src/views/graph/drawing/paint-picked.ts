import { linePath, type Shape } from '../../../charts/picture.ts';
import { circle, ring } from './paint-layers.ts';
import type { Scene } from './scene.ts';

/** The tick in a badge of the size 1. */
const TICK = [
  { x: -0.25, y: 0 },
  { x: -0.07, y: 0.2 },
  { x: 0.25, y: -0.2 },
];

/** A border around the states that are picked for an exercise, and a tick on those that have room for one. */
export function pickedShapes({ states, detail, font }: Scene, picked: ReadonlySet<number>): Shape[] {
  const marks = states.filter(({ node }) => picked.has(node));
  if (marks.length === 0) return [];
  const size = 1.25 * font;
  const corners = detail
    ? marks.map(({ x, y, width, height }) => ({ x: x - width / 2, y: y - height / 2 }))
    : [];
  const ticks = corners.map((at) =>
    linePath(TICK.map(({ x, y }) => ({ x: at.x + size * x, y: at.y + size * y }))),
  );
  return [
    { fill: 'good', opacity: 0.18, path: marks.map((mark) => ring(mark, 0)).join('') },
    { stroke: 'good', width: 3, path: marks.map((mark) => ring(mark, 0)).join('') },
    { fill: 'good', path: corners.map((at) => circle(at, size)).join('') },
    { stroke: 'panel', width: 1.8, path: ticks.join('') },
  ];
}
