import { along, distance, lengthOf, type Point, type RoundedBox } from './geometry.ts';

export type Role = 'ink' | 'muted' | 'edge' | 'rule' | 'panel' | 'accent' | 'good' | 'caution' | 'strategy';

/** A number is a shade, from 0 to `SHADES`. */
export type Colour = Role | number;

export const SHADES = 40;

export interface Pen {
  readonly fill?: Colour;
  readonly stroke?: Colour;
  readonly width?: number;
  readonly isDashed?: boolean;
  readonly opacity?: number;
}

export interface Shape extends Pen {
  readonly path: string;
  /** The number of the link that it draws. */
  readonly link?: number;
}

/** By the middle of its line. */
export interface Text extends Point {
  readonly text: string;
  readonly size: number;
  readonly colour: Colour;
  readonly anchor?: 'start' | 'end';
  readonly isUpright?: boolean;
  /** The number of the link that it labels. Such a text has a halo. */
  readonly link?: number;
  readonly isBounds?: boolean;
}

/** What the page and an SVG file both draw, from the back to the front. */
export interface Picture {
  readonly shapes: readonly Shape[];
  readonly texts: readonly Text[];
}

export type Palette = (colour: Colour) => string;

/** Each stays light enough, or dark enough, for the page's ink to be read on it. */
const RAMPS = {
  light: ['#fffdf0', '#f4f6b8', '#bfe6ae', '#84d4c4', '#66bbe4', '#7fa0f4'],
  dark: ['#221c30', '#44275f', '#3a4390', '#16608c', '#0b7268', '#3a7420'],
};

const PRINT: Record<Role, string> = {
  ink: '#111111',
  muted: '#4a4a4a',
  edge: '#666666',
  rule: '#d8dde5',
  panel: '#ffffff',
  accent: '#1d5fc2',
  good: '#14653a',
  caution: '#a86400',
  strategy: '#7a30b8',
};

function shadeColour(ramp: readonly string[], shade: number): string {
  const place = (shade / SHADES) * (ramp.length - 1);
  const first = Math.min(Math.floor(place), ramp.length - 2);
  const channels = [1, 3, 5].map((start) => {
    const [from, to] = [first, first + 1].map((stop) => parseInt(ramp[stop].slice(start, start + 2), 16));
    return Math.round(from + (to - from) * (place - first))
      .toString(16)
      .padStart(2, '0');
  });
  return `#${channels.join('')}`;
}

export function paletteOf(medium: 'light' | 'dark' | 'print'): Palette {
  const ramp = RAMPS[medium === 'dark' ? 'dark' : 'light'];
  return (colour) =>
    typeof colour === 'number'
      ? shadeColour(ramp, colour)
      : medium === 'print'
        ? PRINT[colour]
        : `var(--${colour})`;
}

export function shadeOf(share: number): number {
  return Math.round(share * SHADES);
}

/** The attributes of a shape in SVG, by their names in the DOM. */
export function shapeAttributes({ path, fill, stroke, width, isDashed, opacity }: Shape, palette: Palette) {
  return {
    d: path,
    fill: fill === undefined ? 'none' : palette(fill),
    stroke: stroke === undefined ? undefined : palette(stroke),
    strokeWidth: width,
    strokeDasharray: isDashed ? '4 3' : undefined,
    opacity,
  };
}

export function textAttributes({ x, y, size, colour, anchor, isUpright, link }: Text, palette: Palette) {
  return {
    x: rounded(x),
    // The baseline, as not every program that reads SVG can centre a line.
    y: rounded(y + 0.35 * size),
    fontSize: Math.ceil(size * 100) / 100,
    fill: palette(colour),
    textAnchor: anchor ?? ('middle' as const),
    transform: isUpright ? `rotate(-90 ${rounded(x)} ${rounded(y)})` : undefined,
    ...(link !== undefined && { stroke: palette('panel'), strokeWidth: 3, paintOrder: 'stroke' }),
  };
}

function rounded(value: number): number {
  return Math.round(value * 10) / 10;
}

export function linePath(points: readonly Point[]): string {
  return `M${points.map(({ x, y }) => `${rounded(x)},${rounded(y)}`).join(' ')}`;
}

export function segmentPath(fromX: number, fromY: number, toX: number, toY: number): string {
  return `M${rounded(fromX)},${rounded(fromY)} ${rounded(toX)},${rounded(toY)}`;
}

/** With `isHalf`, the left half alone. */
export function boxPath({ x, y, width, height, radius }: RoundedBox, isHalf = false): string {
  const r = rounded(Math.min(radius, width / 2, height / 2));
  const [across, down] = [rounded(width - 2 * r), rounded(height - 2 * r)];
  const corner = (dx: number, dy: number): string => (r > 0 ? `a${r},${r} 0 0 0 ${dx * r},${dy * r}` : '');
  const left = `M${rounded(x)},${rounded(y - height / 2)}h${-across / 2}${corner(-1, 1)}v${down}${corner(1, 1)}`;
  return isHalf ? `${left}h${across / 2}z` : `${left}h${across}${corner(1, -1)}v${-down}${corner(-1, -1)}z`;
}

export function arrowheadPath(tip: Point, { x, y }: Point, size: number): string {
  const back = (length: number, aside: number): Point => ({
    x: tip.x - size * (length * x + aside * y),
    y: tip.y - size * (length * y - aside * x),
  });
  return `${linePath([tip, back(1, 0.4), back(0.8, 0), back(1, -0.4)])}z`;
}

/** A line that stops at the neck of its arrowhead, and that arrowhead. */
export function arrowOf(points: readonly Point[], size: number): { shaft: string; head: string } {
  const tip = points[points.length - 1];
  const neck = along(points.toReversed(), Math.min(0.8 * size, lengthOf(points))).at;
  const length = distance(neck, tip) || 1;
  const before = points.slice(0, points.findLastIndex((point) => distance(point, tip) > length) + 1);
  const direction = { x: (tip.x - neck.x) / length, y: (tip.y - neck.y) / length };
  return { shaft: linePath([...before, neck]), head: arrowheadPath(tip, direction, size) };
}

/** Joins paths that have the same pen, so that thousands of marks make few elements. */
export class Batch {
  private readonly paths = new Map<string, { pen: Pen; parts: string[] }>();

  /** A path of very many parts is slower to fill than several shorter ones. */
  constructor(private readonly longest = 200) {}

  add(pen: Pen, path: string): void {
    const key = `${pen.fill} ${pen.stroke} ${pen.width} ${pen.isDashed} ${pen.opacity}`;
    if (!this.paths.get(key)?.parts.push(path)) this.paths.set(key, { pen, parts: [path] });
  }

  get shapes(): Shape[] {
    const { longest } = this;
    return [...this.paths.values()].flatMap(({ pen, parts }) =>
      Array.from({ length: Math.ceil(parts.length / longest) }, (_, chunk) => ({
        ...pen,
        path: parts.slice(chunk * longest, (chunk + 1) * longest).join(''),
      })),
    );
  }
}
