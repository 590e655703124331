import type { Figure, Scale } from './figure.ts';
import { distanceTo, type Point } from '../../../charts/geometry.ts';
import type { Scene } from './scene.ts';

/** In pixels. */
const REACH = 8;

/** The state at a point of a scene, or close to it. In a row, a state takes its whole column. */
export function stateAt({ states, figure }: Scene, point: Point): number | undefined {
  let best = { node: undefined as number | undefined, away: REACH };
  for (const mark of states) {
    const away = distanceTo(mark, figure.plot ? { x: point.x, y: mark.y } : point);
    if (away < best.away) best = { node: mark.node, away };
  }
  return best.node;
}

/** The state that lies next in a direction, the straighter the better. */
export function stateBeyond({ rooms, sketch }: Figure, scale: Scale, from: number, direction: Point): number {
  let best = { node: from, cost: Infinity };
  for (const node of sketch.states.keys()) {
    const [dx, dy] = [(rooms[node].x - rooms[from].x) * scale.x, (rooms[node].y - rooms[from].y) * scale.y];
    const ahead = dx * direction.x + dy * direction.y;
    const cost = ahead + 3 * Math.abs(dx * direction.y + dy * direction.x);
    if (ahead > 0.01 && cost < best.cost) best = { node, cost };
  }
  return best.node;
}
