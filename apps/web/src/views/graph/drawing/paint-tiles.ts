import type { StateNode } from '../../../compute/graph/sketch.ts';
import { clamp } from '../../../charts/geometry.ts';
import { circle, isGrey, ring, type Layers } from './paint-layers.ts';
import { boxPath, type Pen } from '../../../charts/picture.ts';
import type { Mark, Scene } from './scene.ts';

/** In pixels: a smaller tile has no border, or no arrow. */
const LEAST = { border: 10, arrow: 7 };
const LONGEST_ARROW = 38;

/** The borders and signs of a tile of a heat map. */
export function paintTile(
  layers: Layers,
  scene: Scene,
  mark: Mark,
  node: StateNode,
  known: { hasShade: boolean; isStart: boolean },
): void {
  const { borders, signs } = layers;
  const size = Math.min(mark.width, mark.height);
  const hasWords = scene.detail !== undefined;
  const edge = (): string => ring(mark, -Math.min(1, size / 4));
  if (size >= LEAST.border) borders.add({ stroke: 'panel', width: hasWords ? 2 : 0.75 }, boxPath(mark));
  if (!known.hasShade)
    signs.add({ stroke: 'edge', width: 0.6, isDashed: node.tags.includes('unexplored') }, edge());
  if (node.endComponent && size >= LEAST.border) signs.add({ stroke: 'caution', width: 1 }, ring(mark, -1.5));
  if (known.isStart) signs.add({ stroke: 'ink', width: 2 }, edge());

  if (node.tags.includes('goal')) {
    const rings = hasWords
      ? ring(mark, -3) + ring(mark, -6)
      : circle(mark, 0.75 * size) + circle(mark, 0.4 * size);
    signs.add({ stroke: 'ink', width: clamp(size / 12, 0.3, 1.3) }, rings);
  } else if (size >= LEAST.arrow) {
    if (isGrey(node) && !hasWords)
      layers.cross(mark, 0.22 * size, Math.PI / 4, { stroke: 'muted', width: 1.2 });
    else paintHeading(layers, scene, mark, node);
  }
}

/** An arrow towards the cell to which a state most likely goes, or a small ring if that is its own. */
function paintHeading(layers: Layers, scene: Scene, mark: Mark, { likeliest, isSteered }: StateNode): void {
  const {
    figure: { rooms },
    scale,
    detail,
    font,
  } = scene;
  const steps = likeliest.map((to) => ({
    x: Math.floor(rooms[to].x) - Math.floor(rooms[mark.node].x),
    y: Math.floor(rooms[to].y) - Math.floor(rooms[mark.node].y),
  }));
  const cells = steps.reduce((a, b) => ({ x: a.x + b.x, y: a.y + b.y }), { x: 0, y: 0 });
  const length = Math.hypot(cells.x * scale.x, cells.y * scale.y);
  const size = Math.min(mark.width, mark.height);
  const pen: Pen = { stroke: isSteered ? 'ink' : 'muted', width: clamp(size / 12, 1, 3) };
  if (length === 0) {
    const stays = isSteered && !detail && steps.every(({ x, y }) => x === 0 && y === 0);
    if (stays) layers.signs.add(pen, circle(mark, size / 4));
    return;
  }
  const [x, y] = [(cells.x * scale.x) / length, (cells.y * scale.y) / length];
  // Between words, the arrow crosses the border of its tile.
  const middle = detail ? Math.min(mark.width / Math.abs(x), mark.height / Math.abs(y)) / 2 : 0;
  const half = detail ? font : Math.min(0.75 * size, LONGEST_ARROW) / 2;
  const at = (reach: number) => ({ x: mark.x + x * reach, y: mark.y + y * reach });
  layers.arrow(at(middle - half), at(middle + half), pen);
}
