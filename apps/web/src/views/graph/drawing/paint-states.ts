import type { StateNode } from '../../../compute/graph/sketch.ts';
import type { Values } from '../../../compute/graph/values.ts';
import { clamp } from '../../../charts/geometry.ts';
import { paintColumn, paintGauge, paintShades, type Shares } from './paint-bounds.ts';
import { circle, isGrey, Layers, ring } from './paint-layers.ts';
import { paintTile } from './paint-tiles.ts';
import { boxPath, type Pen, type Shape, type Text } from '../../../charts/picture.ts';
import type { Mark, Scene } from './scene.ts';
import { boundsLine, boundsText, LINE_HEIGHT, PADDING } from './wording.ts';

/** In pixels: a dot up to this size has a plain hairline for a border. */
const TINY = 6;
/** Among dots and tiles, more initial states than this are not marked. */
const FEW_STARTS = 8;

function sharesOf(values: Values | undefined, node: number): Shares | undefined {
  if (!values || Number.isNaN(values.lower[node])) return undefined;
  const { lower, upper, top } = values;
  return {
    low: clamp(lower[node] / top, 0, 1),
    high: clamp(upper[node] / top, 0, 1),
    isBeyond: upper[node] > top,
  };
}

function paintBorder(layers: Layers, { detail, font }: Scene, mark: Mark, node: StateNode): void {
  const { tags, endComponent, isFolded } = node;
  const { borders } = layers;
  const isGoal = tags.includes('goal');
  const isTiny = mark.width <= TINY;
  const width = isTiny ? 0.4 : detail ? 1.2 : 0.8;
  const pen: Pen = endComponent
    ? { stroke: 'caution', width: 2 * width }
    : { stroke: isGoal ? 'ink' : 'edge', width };
  borders.add({ ...pen, isDashed: !isTiny && (isFolded || tags.includes('unexplored')) }, boxPath(mark));
  if (isGoal && !isTiny) borders.add({ stroke: 'ink', width: 1 }, ring(mark, detail ? -2.4 : 2.2));
  if (isFolded && detail) {
    const corner = { x: mark.x + mark.width / 2 - 1, y: mark.y - mark.height / 2 + 1 };
    borders.add({ fill: 'accent' }, circle(corner, font));
    layers.cross(corner, 0.3 * font, 0, { stroke: 'panel', width: 1.6 });
  }
}

/** An arrow from nowhere. */
function paintStart(layers: Layers, { figure }: Scene, mark: Mark): void {
  const [x, y] = figure.flow === 'right' && figure.kind !== 'row' ? [1, 0] : [0, 1];
  const tip = { x: mark.x - (x * mark.width) / 2, y: mark.y - (y * mark.height) / 2 };
  const length = clamp(1.6 * mark.height, 8, 18);
  layers.arrow({ x: tip.x - length * x, y: tip.y - length * y }, tip, { stroke: 'ink', width: 1.5 });
}

export function stateShapes(scene: Scene, values?: Values): Shape[] {
  const { sketch, kind } = scene.figure;
  const marksStarts =
    scene.detail !== undefined || sketch.states.filter(({ isInitial }) => isInitial).length <= FEW_STARTS;
  const layers = new Layers();
  for (const mark of scene.states) {
    const node = sketch.states[mark.node];
    const shares = sharesOf(values, mark.node);
    if (shares && !isGrey(node)) {
      paintShades(layers, scene, mark, shares);
      paintGauge(layers, scene, mark, shares);
    } else layers.fills.add({ fill: isGrey(node) ? 'rule' : 'panel' }, boxPath(mark));
    if (shares) paintColumn(layers, scene, mark, shares);

    const isStart = node.isInitial && marksStarts;
    if (kind === 'grid') paintTile(layers, scene, mark, node, { hasShade: shares !== undefined, isStart });
    else {
      paintBorder(layers, scene, mark, node);
      if (isStart) paintStart(layers, scene, mark);
    }
  }
  return layers.shapes;
}

export function stateTexts(
  { figure, detail, font }: Scene,
  { node, x, y, width }: Mark,
  values?: Values,
): Text[] {
  if (!detail) return [];
  const { words, measure } = figure.wording;
  const { name, hasBounds, caption } = words[detail][node];
  const fits = (text: string): boolean => measure(text) <= width / font - 2 * PADDING + 0.05;
  const bounds = hasBounds
    ? boundsLine(figure.sketch.states[node], (digits) => values && boundsText(values, node, digits), fits)
    : undefined;
  const lines = [...name, caption, bounds].flatMap((line) => line || []);
  const top = y - (((lines.length - 1) * LINE_HEIGHT) / 2 + (bounds ? 0.14 : 0)) * font;
  return lines.map((text, index) => ({
    x,
    y: top + index * LINE_HEIGHT * font,
    text,
    size: font,
    colour: 'ink',
    isBounds: Boolean(bounds) && index === lines.length - 1,
  }));
}
