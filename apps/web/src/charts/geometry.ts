import type { Point, Size } from '../compute/graph/skeleton.ts';

export type { Point, Size };

/** By its centre. */
export interface Box extends Point, Size {}

export interface RoundedBox extends Box {
  readonly radius: number;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.min(Math.max(value, least), most);
}

/** `Math.hypot` is many times slower. */
function norm(x: number, y: number): number {
  return Math.sqrt(x * x + y * y);
}

export function distance(a: Point, b: Point): number {
  return norm(a.x - b.x, a.y - b.y);
}

export function between(a: Point, b: Point, share: number): Point {
  return { x: a.x + (b.x - a.x) * share, y: a.y + (b.y - a.y) * share };
}

export function overlap(a: Box, b: Box): boolean {
  return 2 * Math.abs(a.x - b.x) < a.width + b.width && 2 * Math.abs(a.y - b.y) < a.height + b.height;
}

export function grown<Shape extends Box>(box: Shape, margin: number): Shape {
  return { ...box, width: box.width + 2 * margin, height: box.height + 2 * margin };
}

/** The least box around some others, of which there must be one. */
export function hullOf(boxes: readonly Box[]): Box {
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const { x, y, width, height } of boxes) {
    [left, right] = [Math.min(left, x - width / 2), Math.max(right, x + width / 2)];
    [top, bottom] = [Math.min(top, y - height / 2), Math.max(bottom, y + height / 2)];
  }
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}

/** Negative inside. */
export function distanceTo({ x, y, width, height, radius }: RoundedBox, point: Point): number {
  const dx = Math.abs(point.x - x) - width / 2 + radius;
  const dy = Math.abs(point.y - y) - height / 2 + radius;
  return norm(Math.max(dx, 0), Math.max(dy, 0)) + Math.min(Math.max(dx, dy), 0) - radius;
}

/** Whether the straight line from `a` to `b` meets a box that is grown by a margin. */
export function meets(a: Point, b: Point, box: Box, margin: number): boolean {
  const [across, down] = [box.width / 2 + margin, box.height / 2 + margin];
  const dx = (b.x - a.x) / 2;
  const dy = (b.y - a.y) / 2;
  const x = a.x + dx - box.x;
  const y = a.y + dy - box.y;
  if (Math.abs(x) > across + Math.abs(dx) || Math.abs(y) > down + Math.abs(dy)) return false;
  return Math.abs(x * dy - y * dx) <= across * Math.abs(dy) + down * Math.abs(dx);
}

/** Cubic Bézier curves as a line of short pieces. */
export function flattened(controls: readonly Point[], mostPieces: number): Point[] {
  const points = [controls[0]];
  for (let start = 0; start + 3 < controls.length; start += 3) {
    const [a, b, c, d] = controls.slice(start, start + 4);
    const pieces = clamp(Math.round((distance(a, b) + distance(b, c) + distance(c, d)) / 6), 2, mostPieces);
    for (let piece = 1; piece <= pieces; piece++) {
      const t = piece / pieces;
      const middle = between(b, c, t);
      points.push(between(between(between(a, b, t), middle, t), between(middle, between(c, d, t), t), t));
    }
  }
  return points;
}

/** A line from where it first leaves a box. Nothing is left of one that stays inside. */
export function leaving(points: readonly Point[], box: RoundedBox, gap = 0): Point[] {
  const first = points.findIndex((point) => distanceTo(box, point) > gap);
  if (first <= 0) return first < 0 ? [] : [...points];
  let [inside, outside] = [points[first - 1], points[first]];
  while (distance(inside, outside) > 0.2) {
    const middle = between(inside, outside, 0.5);
    if (distanceTo(box, middle) > gap) outside = middle;
    else inside = middle;
  }
  return [inside, ...points.slice(first)];
}

export function lengthOf(points: readonly Point[]): number {
  return points.reduce((sum, point, index) => sum + (index > 0 ? distance(points[index - 1], point) : 0), 0);
}

/** The point so far along a line of two points or more, and the direction there. */
export function along(points: readonly Point[], length: number): { at: Point; direction: Point } {
  let [index, rest] = [1, length];
  for (; index < points.length - 1 && rest > distance(points[index - 1], points[index]); index++) {
    rest -= distance(points[index - 1], points[index]);
  }
  const [a, b] = [points[index - 1], points[index]];
  const piece = distance(a, b) || 1;
  return {
    at: between(a, b, Math.min(rest / piece, 1)),
    direction: { x: (b.x - a.x) / piece, y: (b.y - a.y) / piece },
  };
}
