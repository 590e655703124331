import type { Sketch } from '../../../compute/graph/sketch.ts';
import { clamp, type Box, type Point, type Size } from '../../../charts/geometry.ts';
import { DETAILS, type Detail, type Wording } from './wording.ts';

/** Pixels to a unit of a figure. Its two directions are stretched apart, so that it fills its frame. */
export type Scale = Point;

export interface Axis {
  readonly title: string;
  /** In units of the figure. */
  readonly ticks: readonly { readonly at: number; readonly text: string }[];
}

export interface Inset {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
}

/**
 * Where the nodes of a sketch stand. Zooming spreads these places out, while each mark and text is sized for the
 * room that it then has, so no text ever shrinks below `LEAST_FONT`.
 */
export interface Figure extends Size {
  readonly kind: 'diagram' | 'overview' | 'grid' | 'row';
  readonly sketch: Sketch;
  readonly wording: Wording;
  readonly flow: 'right' | 'down';
  /** For each state and then each dot, a box that is its own. */
  readonly rooms: readonly Box[];
  /** For each link of a diagram, as Bézier curves from centre to centre. */
  readonly routes?: readonly (readonly Point[])[];
  /** An outline for each component. */
  readonly groups?: readonly (readonly Point[])[];
  /** Around the goal states, where they stand together at the end. */
  readonly goals?: Box;
  readonly axes?: { readonly x: Axis; readonly y?: Axis };
  /** In a row, the heights of the value 0 and of the top of the scale. */
  readonly plot?: { readonly bottom: number; readonly top: number };
  /** The pixels to keep free around it. */
  readonly inset: Inset;
  /** The range of `x / y` in its scale, and the most of either on opening. */
  readonly stretch: { readonly least: number; readonly most: number; readonly largest: number };
}

/** In pixels. */
export const LEAST_FONT = 11.25;

export function inner({ width, height }: Size, { left, right, top, bottom }: Inset): Size {
  return { width: Math.max(width - left - right, 1), height: Math.max(height - top - bottom, 1) };
}

/** The scale at which all of a figure is in sight. */
export function fittingScale({ kind, width, height, inset, stretch }: Figure, frame: Size): Scale {
  const room = inner(frame, inset);
  const [x, y] = [room.width / width, room.height / height].map((it) => Math.min(it, stretch.largest));
  return { x: Math.min(x, y * stretch.most), y: kind === 'row' ? 1 : Math.min(y, x / stretch.least) };
}

/** A row keeps its height. The cells of an overview take on the shape of boxes, so that those stand close. */
export function zoomed(figure: Figure, { x, y }: Scale, zoom: number): Scale {
  if (figure.kind !== 'overview') return { x: x * zoom, y: figure.kind === 'row' ? y : y * zoom };
  const need = scaleFor(figure, 'full');
  return { x: x * zoom, y: clamp(x * zoom * Math.max(1.3 * (need.y / need.x), 0.55), y, y * zoom) };
}

const needsByFigure = new WeakMap<Figure, Record<Detail, Scale>>();

/** The least scale at which every state has room for a detail, in a font of one pixel. */
export function scaleFor(figure: Figure, detail: Detail): Scale {
  // A tile has its arrow beside its words.
  const margin = figure.kind === 'grid' ? 1.8 : 0;
  const need = (each: Detail): Scale =>
    figure.wording.words[each].reduce(
      ({ x, y }, { width, height }, node) => ({
        x: Math.max(x, (width + margin) / figure.rooms[node].width),
        y: Math.max(y, (height + margin) / figure.rooms[node].height),
      }),
      { x: 0, y: 0 },
    );
  const needs = needsByFigure.get(figure) ?? { full: need('full'), brief: need('brief'), name: need('name') };
  needsByFigure.set(figure, needs);
  return needs[detail];
}

/** The largest font in which every state has room for a detail. */
export function fontFor(figure: Figure, detail: Detail, scale: Scale): number {
  const need = scaleFor(figure, detail);
  return Math.min(scale.x / need.x, scale.y / need.y);
}

/** The richest detail that can be read at a scale, if any, and its font. `rem` is the size of the page's text. */
export function detailAt(figure: Figure, scale: Scale, rem: number): { detail?: Detail; font: number } {
  // The place of a tile says its name.
  const details = DETAILS.filter((detail) => detail !== 'name' || figure.kind !== 'grid');
  const detail = details.find((each) => fontFor(figure, each, scale) >= LEAST_FONT);
  if (!detail) return { font: Math.max(0.8 * rem, LEAST_FONT) };
  // The arrows of a diagram give up their room only to keep its text legible.
  const ease = figure.kind === 'diagram' ? 0.8 : 1;
  const most = Math.max((detail === 'full' ? 1.15 : 0.95) * rem, LEAST_FONT);
  return { detail, font: clamp(fontFor(figure, detail, scale) * ease, LEAST_FONT, most) };
}
