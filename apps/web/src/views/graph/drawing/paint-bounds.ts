import { clamp } from '../../../charts/geometry.ts';
import type { Layers } from './paint-layers.ts';
import { arrowheadPath, boxPath, segmentPath, shadeOf } from '../../../charts/picture.ts';
import type { Mark, Scene } from './scene.ts';

/** A state's bounds as shares of the scale, from 0 to 1. */
export interface Shares {
  readonly low: number;
  readonly high: number;
  /** Whether the upper bound lies past the end of the scale. */
  readonly isBeyond: boolean;
}

const WIDEST_COLUMN = 44;

/**
 * No shade stands for a guess: each is that of a bound. A mark that writes its bounds has the shade of the lower
 * one. Any other has that on its left, and that of the upper one on its right.
 */
export function paintShades(
  { fills, halves }: Layers,
  { detail }: Scene,
  mark: Mark,
  { low, high }: Shares,
): void {
  const isSplit = (!detail || detail === 'name') && high - low > 0.01;
  fills.add({ fill: shadeOf(isSplit ? high : low) }, boxPath(mark));
  if (isSplit) halves.add({ fill: shadeOf(low) }, boxPath(mark, true));
}

/** The interval on a scale along the foot of a box, where it closes to a point. */
export function paintGauge(
  { borders, signs }: Layers,
  { font, detail, figure }: Scene,
  mark: Mark,
  { low, high }: Shares,
): void {
  if (!detail || detail === 'name' || figure.plot) return;
  const words = figure.wording.words[detail][mark.node];
  const length = Math.min(mark.width, (words.width + 3) * font) - 1.4 * font;
  const y = mark.y + (words.height / 2 - 0.38) * font;
  const at = (share: number): number => mark.x + (share - 0.5) * length;
  const height = 0.26 * font;
  const width = (high - low) * length + height;
  borders.add({ stroke: 'ink', width: 1, opacity: 0.3 }, segmentPath(at(0), y, at(1), y));
  signs.add({ fill: 'ink' }, boxPath({ x: at((low + high) / 2), y, width, height, radius: font }));
}

/** In a row: a column up to the lower bound, and from there a bar to the upper. */
export function paintColumn(
  { columns, fills, signs }: Layers,
  { figure, scale }: Scene,
  { x, node }: Mark,
  { low, high, isBeyond }: Shares,
): void {
  if (!figure.plot) return;
  const { bottom, top } = figure.plot;
  const width = clamp(figure.rooms[node].width * scale.x, 0.6, WIDEST_COLUMN);
  const [from, to] = [low, high].map((share) => bottom + (top - bottom) * share);
  const bar = (start: number, end: number): string =>
    boxPath({ x, y: (start + end) / 2, width, height: start - end, radius: 0 });
  const cap = (y: number): string => segmentPath(x - width / 2, y, x + width / 2, y);
  columns.add({ fill: shadeOf(low) }, bar(bottom, from));
  // A cap at the top of the scale would claim a bound that does not hold.
  if (isBeyond)
    signs.add({ fill: 'accent' }, arrowheadPath({ x, y: top - 10 }, { x: 0, y: -1 }, clamp(width, 4, 12)));
  signs.add({ stroke: 'accent', width: 2 }, isBeyond ? cap(from) : cap(from) + cap(to));
  if (from - to < 2) return;
  fills.add({ fill: 'accent', opacity: 0.22 }, bar(from, to));
  if (width > 4) signs.add({ stroke: 'accent', width: 1.2 }, segmentPath(x, from, x, to));
}
