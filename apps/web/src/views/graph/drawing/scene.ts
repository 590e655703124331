import { detailAt, LEAST_FONT, scaleFor, type Figure, type Scale } from './figure.ts';
import { clamp, overlap, type Box, type RoundedBox } from '../../../charts/geometry.ts';
import { placeLabels, type Label } from './labels.ts';
import { linesOf, type Line } from './lines.ts';
import type { Detail } from './wording.ts';

/** More lines than this are a grey mass, and slow. */
const MOST_LINES = 1500;
/** If fewer of the labels find a place, they are all left for a closer look. */
const ENOUGH_LABELS = 0.8;
/** Where links are not routed, a label stays this near its state, in units of the font's size. */
const LABEL_REACH = 14;
/** Of a box, in the same units. */
const AMPLE_WIDTH = 10.6;

export interface Mark extends RoundedBox {
  readonly node: number;
}

/** The geometry of a figure at one scale, in pixels. It does not depend on the states' bounds. */
export interface Scene {
  readonly figure: Figure;
  readonly scale: Scale;
  readonly detail?: Detail;
  readonly font: number;
  readonly labelFont: number;
  readonly states: readonly Mark[];
  readonly dots: readonly Mark[];
  readonly lines: readonly Line[];
  readonly labels: readonly Label[];
  /** Whether no link lacks its label. */
  readonly isLabelled: boolean;
  /** Whether zooming in would show more. */
  readonly hasMore: boolean;
}

export interface Viewing {
  readonly scale: Scale;
  readonly rem: number;
  /** What to draw of a large figure, in pixels. */
  readonly window?: Box;
  /** The node whose links are always drawn. */
  readonly selected?: number;
}

function markOf(
  figure: Figure,
  scale: Scale,
  { detail, font }: Pick<Scene, 'detail' | 'font'>,
  node: number,
): Mark {
  const room = figure.rooms[node];
  const [x, y, width, height] = [
    room.x * scale.x,
    room.y * scale.y,
    room.width * scale.x,
    room.height * scale.y,
  ];
  const round = (size: number): Mark => ({ node, x, y, width: size, height: size, radius: size / 2 });
  if (node >= figure.sketch.states.length)
    return round(detail ? 0.6 * font : clamp(Math.min(width, height) / 2, 2.5, 6));
  if (figure.kind === 'grid') return { node, x, y, width, height, radius: 0 };
  // A tiny dot takes the gap around its room too, or its shade could not be seen.
  const least = Math.min(width, height);
  if (!detail) return round(clamp(least, Math.min(1.25 * least, 6), 20));
  const words = figure.wording.words[detail][node];
  const radius = font * (detail === 'name' ? 0.9 : 0.6);
  // Spare room goes to more digits.
  const spare = scale.x / scaleFor(figure, detail).x / font;
  const widest = words.hasBounds ? Math.max(words.width, AMPLE_WIDTH) : words.width;
  return {
    node,
    x,
    y,
    width: clamp(0.78 * spare * words.width, words.width, widest) * font,
    height: words.height * font,
    radius,
  };
}

/** The links to draw: all that touch the window if they are few, else the strategy's, else the selected state's. */
function linksToDraw(figure: Figure, { window, selected }: Viewing, mark: (node: number) => Mark): number[] {
  const { links } = figure.sketch;
  const all = [...links.keys()];
  if (figure.kind === 'diagram') return all;
  const own = all.filter((index) => links[index].from === selected).slice(0, MOST_LINES);
  if (figure.kind === 'grid') return [];
  const isNear = (node: number): boolean => !window || overlap(window, mark(node));
  const near = all.filter((index) => isNear(links[index].from) || isNear(links[index].to));
  const fewer = near.length <= MOST_LINES ? near : near.filter((index) => links[index].isInStrategy);
  return [...new Set([...(fewer.length <= MOST_LINES ? fewer : []), ...own])];
}

/** A figure with its insets, as far as it is in a window. */
function labelBounds({ width, height, inset }: Figure, scale: Scale, window?: Box): Box {
  const { x = 0, y = 0, width: across = Infinity, height: down = Infinity } = window ?? {};
  const [left, right] = [
    Math.max(-inset.left, x - across / 2),
    Math.min(width * scale.x + inset.right, x + across / 2),
  ];
  const [top, bottom] = [
    Math.max(-inset.top, y - down / 2),
    Math.min(height * scale.y + inset.bottom, y + down / 2),
  ];
  return { x: (left + right) / 2, y: (top + bottom) / 2, width: right - left, height: bottom - top };
}

export function sceneOf(figure: Figure, viewing: Viewing): Scene {
  const { scale, rem, window, selected } = viewing;
  const { sketch, wording, kind } = figure;
  const look = detailAt(figure, scale, rem);
  const marks = figure.rooms.map((_, node) => markOf(figure, scale, look, node));
  const isRouted = kind === 'diagram';
  const shown = marks.filter(
    (mark) => isRouted || !window || overlap(window, mark) || mark.node === selected,
  );
  const indices = linksToDraw(figure, viewing, (node) => marks[node]);
  const lines = linesOf(figure, scale, indices, (node) => marks[node]);

  const bounds = labelBounds(figure, scale, isRouted ? undefined : window);
  const isShown = new Set(shown.map(({ node }) => node));
  const labelled = lines.filter(({ link }) => link.label !== '' && isShown.has(link.from));
  const placed = (wanted: readonly Line[], font: number): Label[] => {
    const around = { lines, marks: shown, bounds, reach: isRouted ? Infinity : LABEL_REACH * font };
    return placeLabels(wanted, around, font, wording.measure);
  };
  let labelFont = Math.max(0.92 * look.font, LEAST_FONT);
  const canLabel = look.detail !== undefined && (isRouted || look.detail !== 'name' || labelled.length < 100);
  let labels = canLabel ? placed(labelled, labelFont) : [];
  if (canLabel && labels.length < labelled.length && labelFont > LEAST_FONT && isRouted) {
    labels = placed(labelled, (labelFont = LEAST_FONT));
  }
  if (labels.length < ENOUGH_LABELS * labelled.length) labels = [];

  return {
    figure,
    scale,
    ...look,
    labelFont,
    states: shown.filter(({ node }) => node < sketch.states.length),
    dots: shown.filter(({ node }) => node >= sketch.states.length),
    lines,
    labels,
    isLabelled: labels.length === labelled.length,
    hasMore: look.detail === undefined || look.detail === 'name' || labels.length < labelled.length,
  };
}
