import type { StateNode } from '../../../compute/graph/sketch.ts';
import type { Values } from '../../../compute/graph/values.ts';
import { clamp, grown, type Point, type RoundedBox } from './geometry.ts';
import {
  arrowheadPath,
  Batch,
  boxPath,
  linePath,
  shadeOf,
  type Pen,
  type Shape,
  type Text,
} from './picture.ts';
import type { Mark, Scene } from './scene.ts';
import { boundsLine, boundsText, LINE_HEIGHT, PADDING } from './wording.ts';

/** In pixels: a smaller mark has no border, and a smaller tile no arrow. */
const LEAST = { border: 5, arrow: 7 };
/** Among dots and tiles, more initial states than this are not marked. */
const FEW_STARTS = 8;

export function ring(mark: RoundedBox, margin: number): string {
  return boxPath({ ...grown(mark, margin), radius: mark.radius > 0 ? Math.max(mark.radius + margin, 0) : 0 });
}

function isGrey({ tags }: StateNode): boolean {
  return tags.includes('Prob0') || tags.includes('infinite');
}

/** Paints the states of a scene in layers. No shade stands for a guess: each is that of a bound. */
class StatePainter {
  readonly layers = {
    plot: new Batch(),
    fills: new Batch(),
    halves: new Batch(),
    borders: new Batch(),
    signs: new Batch(),
  };
  private readonly hasFewStarts: boolean;

  constructor(
    private readonly scene: Scene,
    private readonly values?: Values,
  ) {
    this.hasFewStarts = scene.figure.sketch.states.filter(({ isInitial }) => isInitial).length <= FEW_STARTS;
  }

  paint(mark: Mark): void {
    const node = this.scene.figure.sketch.states[mark.node];
    const { lower, upper, top = 1 } = this.values ?? {};
    const bounds =
      lower && upper && !Number.isNaN(lower[mark.node]) ? [lower[mark.node], upper[mark.node]] : undefined;
    const shares = bounds?.map((value) => clamp(value / top, 0, 1));
    this.fill(mark, node, shares);
    if (this.scene.figure.kind === 'grid') this.tile(mark, node);
    else this.border(mark, node);
    if (shares && this.scene.detail && !isGrey(node)) this.gauge(mark, shares);
    if (shares) this.interval(mark, shares);
  }

  /** A box has the shade of its lower bound. A mark without words has that on its left, and the upper on its right. */
  private fill(mark: Mark, node: StateNode, shares?: readonly number[]): void {
    const { fills, halves } = this.layers;
    if (isGrey(node) || !shares) return fills.add({ fill: isGrey(node) ? 'rule' : 'panel' }, boxPath(mark));
    const [low, high] = shares.map((share) => shadeOf(share, 1));
    const isSplit = !this.scene.detail && shares[1] - shares[0] > 0.01 && high !== low;
    fills.add({ fill: isSplit ? high : low }, boxPath(mark));
    if (isSplit) halves.add({ fill: low }, boxPath(mark, true));
  }

  private border(mark: Mark, { tags, endComponent, isInitial, isFolded }: StateNode): void {
    const { borders, signs } = this.layers;
    const { detail, font, figure } = this.scene;
    const isGoal = tags.includes('goal');
    const thin = mark.width <= 6 ? 0.4 : detail ? 1.2 : 0.8;
    const isDashed = isFolded || tags.includes('unexplored');
    const pen: Pen = endComponent
      ? { stroke: 'caution', width: 2 * thin }
      : { stroke: isGoal ? 'ink' : 'edge', width: thin };
    borders.add({ ...pen, isDashed: isDashed && mark.width >= LEAST.border }, boxPath(mark));
    if (isGoal && mark.width >= 1.5 * LEAST.border)
      borders.add({ stroke: 'ink', width: 1 }, ring(mark, detail ? -2.4 : 2.2));
    if (isFolded && detail) {
      const corner = { x: mark.x + mark.width / 2 - 1, y: mark.y - mark.height / 2 + 1 };
      borders.add({ fill: 'accent' }, boxPath({ ...corner, width: font, height: font, radius: font / 2 }));
      signs.add({ stroke: 'panel', width: 1.6 }, cross(corner, 0.3 * font, 0));
    }
    if (isInitial && (detail || this.hasFewStarts)) {
      const direction = figure.flow === 'right' && figure.kind !== 'row' ? { x: 1, y: 0 } : { x: 0, y: 1 };
      const tip = { x: mark.x - (direction.x * mark.width) / 2, y: mark.y - (direction.y * mark.height) / 2 };
      const length = clamp(1.6 * mark.height, 8, 18);
      this.arrow({ x: tip.x - length * direction.x, y: tip.y - length * direction.y }, tip, {
        stroke: 'ink',
        width: 1.5,
      });
    }
  }

  private tile(mark: Mark, node: StateNode): void {
    const { borders, signs } = this.layers;
    const size = Math.min(mark.width, mark.height);
    const hasWords = this.scene.detail !== undefined;
    const isGoal = node.tags.includes('goal');
    const isUnexplored = node.tags.includes('unexplored');
    if (size >= LEAST.border) borders.add({ stroke: 'panel', width: hasWords ? 2 : 0.75 }, boxPath(mark));
    if (isUnexplored || !this.values || Number.isNaN(this.values.lower[mark.node])) {
      signs.add({ stroke: 'edge', width: 0.6, isDashed: isUnexplored }, ring(mark, -Math.min(1, size / 4)));
    }
    if (node.endComponent && size >= LEAST.border)
      signs.add({ stroke: 'caution', width: 1 }, ring(mark, -1.5));
    if (node.isInitial && this.hasFewStarts)
      signs.add({ stroke: 'ink', width: 2 }, ring(mark, -Math.min(1, size / 4)));
    const dot = (share: number): string =>
      boxPath({ ...mark, width: share * size, height: share * size, radius: size });
    if (isGoal)
      signs.add(
        { stroke: 'ink', width: 1.3 },
        hasWords ? ring(mark, -3) + ring(mark, -6) : dot(0.75) + dot(0.4),
      );
    if (isGoal || size < LEAST.arrow) return;
    if (isGrey(node) && !hasWords)
      signs.add({ stroke: 'muted', width: 1.2 }, cross(mark, 0.22 * size, Math.PI / 4));
    else this.heading(mark, node);
  }

  /** An arrow towards the cell to which a state most likely goes, or a small ring if it most likely stays in its own. */
  private heading(mark: Mark, { likeliest, isSteered }: StateNode): void {
    const { figure, scale, detail, font } = this.scene;
    const own = figure.rooms[mark.node];
    const steps = likeliest.map((to) => ({
      x: Math.floor(figure.rooms[to].x) - Math.floor(own.x),
      y: Math.floor(figure.rooms[to].y) - Math.floor(own.y),
    }));
    const sum = steps.reduce((a, b) => ({ x: a.x + b.x * scale.x, y: a.y + b.y * scale.y }), { x: 0, y: 0 });
    const length = Math.hypot(sum.x, sum.y);
    const size = Math.min(mark.width, mark.height);
    const pen: Pen = { stroke: isSteered ? 'ink' : 'muted', width: clamp(size / 12, 1, 3) };
    if (length === 0) {
      const stays = isSteered && !detail && steps.every(({ x, y }) => x === 0 && y === 0);
      if (stays)
        this.layers.signs.add(pen, boxPath({ ...mark, width: size / 4, height: size / 4, radius: size }));
      return;
    }
    const [x, y] = [sum.x / length, sum.y / length];
    const toBorder = Math.min(mark.width / Math.abs(x), mark.height / Math.abs(y)) / 2;
    // Between words, the arrow crosses the border of its tile.
    const [from, to] = detail
      ? [toBorder - font, toBorder + font]
      : [-0.36 * Math.min(size, 50), 0.38 * Math.min(size, 50)];
    this.arrow(
      { x: mark.x + x * from, y: mark.y + y * from },
      { x: mark.x + x * to, y: mark.y + y * to },
      pen,
    );
  }

  private arrow(from: Point, tip: Point, pen: Pen): void {
    const length = Math.hypot(tip.x - from.x, tip.y - from.y);
    const direction = { x: (tip.x - from.x) / length, y: (tip.y - from.y) / length };
    const head = Math.min(0.55 * length, 15);
    const neck = { x: tip.x - 0.7 * head * direction.x, y: tip.y - 0.7 * head * direction.y };
    this.layers.signs.add(pen, linePath([from, neck]));
    this.layers.signs.add({ fill: pen.stroke }, arrowheadPath(tip, direction, head));
  }

  /** The interval on a scale along the foot of a box, where it closes to a point. */
  private gauge(mark: Mark, [low, high]: readonly number[]): void {
    const { font, detail, figure } = this.scene;
    if (detail === 'name' || !detail || figure.plot) return;
    const words = figure.wording.words[detail][mark.node];
    const length = Math.min(mark.width, (words.width + 3) * font) - 1.4 * font;
    const y = mark.y + (words.height / 2 - 0.38) * font;
    const at = (share: number): number => mark.x + (share - 0.5) * length;
    const thickness = 0.26 * font;
    this.layers.borders.add(
      { stroke: 'ink', width: 1, opacity: 0.3 },
      linePath([
        { x: at(0), y },
        { x: at(1), y },
      ]),
    );
    const width = (high - low) * length + thickness;
    this.layers.signs.add(
      { fill: 'ink' },
      boxPath({ x: at((low + high) / 2), y, width, height: thickness, radius: font }),
    );
  }

  /** In a row: a column up to the lower bound, and from there a bar to the upper. */
  private interval({ x, node }: Mark, [low, high]: readonly number[]): void {
    const { figure, scale } = this.scene;
    if (!figure.plot) return;
    const { bottom, top } = figure.plot;
    const width = clamp(figure.rooms[node].width * scale.x, 0.6, 44);
    const [from, to] = [low, high].map((share) => bottom + (top - bottom) * share);
    const bar = (start: number, end: number): string =>
      boxPath({ x, y: (start + end) / 2, width, height: start - end, radius: 0 });
    const cap = (y: number): string =>
      linePath([
        { x: x - width / 2, y },
        { x: x + width / 2, y },
      ]);
    this.layers.plot.add({ fill: shadeOf(low, 1) }, bar(bottom, from));
    this.layers.fills.add({ fill: 'accent', opacity: 0.22 }, bar(from, to));
    this.layers.signs.add({ stroke: 'accent', width: 2 }, cap(from) + cap(to));
    if (width > 4)
      this.layers.signs.add(
        { stroke: 'accent', width: 1.2 },
        linePath([
          { x, y: from },
          { x, y: to },
        ]),
      );
  }
}

function cross({ x, y }: Point, reach: number, angle: number): string {
  const [dx, dy] = [reach * Math.cos(angle), reach * Math.sin(angle)];
  const stroke = (across: number, down: number): string =>
    linePath([
      { x: x - across, y: y - down },
      { x: x + across, y: y + down },
    ]);
  return stroke(dx, dy) + stroke(-dy, dx);
}

export function stateShapes(scene: Scene, values?: Values): Shape[] {
  const painter = new StatePainter(scene, values);
  for (const mark of scene.states) painter.paint(mark);
  return Object.values(painter.layers).flatMap(({ shapes }) => shapes);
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
  const lines = [...name, caption, bounds].filter((line) => line !== undefined && line !== '') as string[];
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
