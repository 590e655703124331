import type { StateNode } from '../../../compute/graph/sketch.ts';
import { distance, grown, type Point, type RoundedBox } from '../../../charts/geometry.ts';
import { arrowheadPath, Batch, boxPath, segmentPath, type Pen, type Shape } from '../../../charts/picture.ts';

/** What the states are painted on, from the back to the front. */
export class Layers {
  readonly columns = new Batch();
  readonly fills = new Batch();
  readonly halves = new Batch();
  readonly borders = new Batch();
  readonly signs = new Batch();

  get shapes(): Shape[] {
    return [this.columns, this.fills, this.halves, this.borders, this.signs].flatMap(({ shapes }) => shapes);
  }

  arrow(from: Point, tip: Point, pen: Pen): void {
    const length = distance(from, tip);
    const direction = { x: (tip.x - from.x) / length, y: (tip.y - from.y) / length };
    const head = Math.min(0.55 * length, 15);
    const neck = { x: tip.x - 0.7 * head * direction.x, y: tip.y - 0.7 * head * direction.y };
    this.signs.add(pen, segmentPath(from.x, from.y, neck.x, neck.y));
    this.signs.add({ fill: pen.stroke }, arrowheadPath(tip, direction, head));
  }

  cross({ x, y }: Point, reach: number, angle: number, pen: Pen): void {
    const [dx, dy] = [reach * Math.cos(angle), reach * Math.sin(angle)];
    this.signs.add(
      pen,
      segmentPath(x - dx, y - dy, x + dx, y + dy) + segmentPath(x + dy, y - dx, x - dy, y + dx),
    );
  }
}

export function ring(mark: RoundedBox, margin: number): string {
  return boxPath({ ...grown(mark, margin), radius: mark.radius > 0 ? Math.max(mark.radius + margin, 0) : 0 });
}

export function circle({ x, y }: Point, size: number): string {
  return boxPath({ x, y, width: size, height: size, radius: size });
}

/** Whether the goal is out of reach, for a probability, or may be missed, for a reward. */
export function isGrey({ tags }: StateNode): boolean {
  return tags.includes('Prob0') || tags.includes('infinite');
}
