import { clamp, distance } from '../../../charts/geometry.ts';
import {
  arrowOf,
  Batch,
  boxPath,
  linePath,
  type Pen,
  type Picture,
  type Shape,
  type Text,
} from '../../../charts/picture.ts';
import type { Line } from './lines.ts';
import type { Scene } from './scene.ts';

/** In pixels. Lines between smaller marks have no arrowheads. */
const SMALL_MARK = 7;
const LONG_LINE = 250;
/** The selected state's lines stand out, unless they are more than this. */
const MOST_PICKED = 24;

function groupShapes({ figure, scale }: Scene): Shape[] {
  const path = (figure.groups ?? [])
    .map((outline) => `${linePath(outline.map(({ x, y }) => ({ x: x * scale.x, y: y * scale.y })))}z`)
    .join('');
  return path === ''
    ? []
    : [
        { path, fill: 'accent', opacity: 0.09 },
        { path, stroke: 'accent', width: 1, opacity: 0.55 },
      ];
}

function goalTexts({ figure: { goals }, scale }: Scene): Text[] {
  if (!goals) return [];
  const x = (goals.x + goals.width / 2) * scale.x + 7;
  return [{ x, y: goals.y * scale.y, text: 'goal', size: 14, colour: 'ink', anchor: 'start' }];
}

/** Among the dots of an overview, lines are faint, and long ones and those that the strategy shuns the faintest. */
function penOf({ figure, detail, font }: Scene, { link, points }: Line, isPicked: boolean): Pen {
  const stroke = link.isInStrategy ? 'strategy' : isPicked ? 'ink' : 'edge';
  const width = (link.isInStrategy || isPicked ? 1.9 : 1) * (detail ? font / 11 : 1);
  if (figure.kind !== 'overview' || detail || isPicked) return { stroke, width };
  const isShunned = figure.sketch.states[link.from].isSteered && !link.isInStrategy;
  const isLong = distance(points[0], points[points.length - 1]) > LONG_LINE;
  return { stroke, width: 0.75 * width, opacity: isShunned ? 0.2 : isLong ? 0.35 : 0.7 };
}

/** What lies behind the states: outlines of components, arrows, dots and labels. */
export function paintLinks(scene: Scene, selected?: number): Picture {
  const { figure, detail, font, lines, labels, dots, labelFont } = scene;
  const { states, dots: choices } = figure.sketch;
  const smallest = scene.states.reduce((least, { width }) => Math.min(least, width), Infinity);
  const headSize = detail ? 0.7 * font : clamp(0.5 * smallest, 4, 7.5);
  const own = lines.filter(({ link }) => link.from === selected);
  const picked = new Set(figure.kind !== 'diagram' && own.length <= MOST_PICKED ? own : []);
  const labelled = new Set(labels.map(({ line }) => line));
  const [plain, heads] = [new Batch(25), new Batch()];
  const strokes: Shape[] = [];
  for (const line of lines) {
    const { index, link, points } = line;
    const pen = { ...penOf(scene, line, picked.has(line)), ...(link.isDelayed && { isDashed: true }) };
    const hasHead = link.to < states.length && (smallest >= SMALL_MARK || picked.has(line));
    const { shaft, head } = hasHead
      ? arrowOf(points, headSize)
      : { shaft: linePath(points), head: undefined };
    if (head) heads.add({ fill: pen.stroke, opacity: pen.opacity }, head);
    if (labelled.has(line)) strokes.push({ ...pen, path: shaft, link: index });
    else plain.add(pen, shaft);
  }
  for (const dot of dots) {
    heads.add({ fill: choices[dot.node - states.length].isInStrategy ? 'strategy' : 'ink' }, boxPath(dot));
  }
  const texts = labels.map(({ x, y, text, line: { index, link } }): Text => {
    return { x, y, text, size: labelFont, colour: link.isInStrategy ? 'strategy' : 'ink', link: index };
  });
  return {
    shapes: [...groupShapes(scene), ...plain.shapes, ...strokes, ...heads.shapes],
    texts: [...goalTexts(scene), ...texts],
  };
}
