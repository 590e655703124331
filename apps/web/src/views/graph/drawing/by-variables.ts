import type { Sketch } from '../../../compute/graph/sketch.ts';
import { inner, type Figure } from './figure.ts';
import { clamp, type Box, type Size } from '../../../charts/geometry.ts';
import { shortened, varyingIn, type Wording } from './wording.ts';

const LONGEST_TICK = 12;
/** Up to this many states, arrows show more than axes do. */
const FEW_STATES = { row: 20, grid: 40 };
/** In pixels: the strip under a row's intervals, where its states and arrows are. */
const STRIP = { least: 70, most: 150 };

/** The values that a variable takes, in order. */
function valuesOf({ states }: Sketch, variable: number): string[] {
  const distinct = [...new Set(states.map(({ values }) => values[variable]))];
  const numberOf = (text: string): number => {
    const [numerator, denominator = '1'] = text.replace(/^[>≥]=?/, '').split('/');
    return Number(numerator) / Number(denominator) + (text.startsWith('>') ? 0.5 : 0);
  };
  if (distinct.every((text) => !Number.isNaN(numberOf(text))))
    return distinct.sort((a, b) => numberOf(a) - numberOf(b));
  return distinct.sort(new Intl.Collator('en', { numeric: true }).compare);
}

/**
 * The indices of the chosen variables. Without a choice that fits the model, those that it opens on: one or two
 * that tell its many states apart, and fill a row or a grid.
 */
export function axesFor(sketch: Sketch, chosen: readonly string[] = []): number[] {
  const { kind, states, variables } = sketch;
  if (kind === 'unfolding') return [];
  const indices = chosen.map((name) => variables.indexOf(name));
  if (indices.length > 0 && !indices.includes(-1)) return indices;
  const varying = varyingIn(sketch);
  // Cells have no other way to be drawn.
  if (kind === 'cells') return varying.slice(0, 2);
  if (varying.length > 2) return [];
  const cells = varying.reduce((product, variable) => product * valuesOf(sketch, variable).length, 1);
  const isFull =
    states.length > (varying.length === 1 ? FEW_STATES.row : FEW_STATES.grid) && 3 * states.length >= cells;
  return isFull ? varying : [];
}

/** A tile for each state, with the second variable growing upwards. States with the same two values share a cell. */
export function gridFigure(
  sketch: Sketch,
  wording: Wording,
  [across, up]: readonly number[],
  rem: number,
): Figure {
  const [columns, rows] = [valuesOf(sketch, across), valuesOf(sketch, up).reverse()];
  const [columnOf, rowOf] = [columns, rows].map(
    (texts) => new Map(texts.map((text, index) => [text, index])),
  );
  const cells = new Map<number, number[]>();
  sketch.states.forEach(({ values }, node) => {
    const cell = (rowOf.get(values[up]) ?? 0) * columns.length + (columnOf.get(values[across]) ?? 0);
    if (!cells.get(cell)?.push(node)) cells.set(cell, [node]);
  });
  const margin = cells.size < sketch.states.length ? 0.05 : 0;
  const rooms: Box[] = [];
  for (const [cell, nodes] of cells) {
    const inRow = Math.ceil(Math.sqrt(nodes.length));
    const [width, height] = [inRow, Math.ceil(nodes.length / inRow)].map((parts) => (1 - 2 * margin) / parts);
    nodes.forEach((node, index) => {
      const x = (cell % columns.length) + margin + ((index % inRow) + 0.5) * width;
      const y = Math.floor(cell / columns.length) + margin + (Math.floor(index / inRow) + 0.5) * height;
      rooms[node] = { x, y, width, height };
    });
  }
  const axis = (variable: number, texts: readonly string[]) => ({
    title: shortened(sketch.variables[variable], 2 * LONGEST_TICK),
    ticks: texts.map((text, index) => ({ at: index + 0.5, text: shortened(text, LONGEST_TICK) })),
  });
  const axes = { x: axis(across, columns), y: axis(up, rows) };
  const widest = axes.y.ticks.reduce((most, { text }) => Math.max(most, wording.measure(text)), 0);
  return {
    kind: 'grid',
    sketch,
    wording,
    flow: 'right',
    width: columns.length,
    height: rows.length,
    rooms,
    axes,
    inset: { left: (widest + 2.4) * 0.8 * rem, right: 14, top: 8, bottom: 2.3 * rem },
    stretch: { least: 0.7, most: 1.7, largest: 14 * rem },
  };
}

/** The states in a line, each under its interval. Its height is in pixels. */
export function rowFigure(
  sketch: Sketch,
  wording: Wording,
  across: number,
  frame: Size,
  rem: number,
): Figure {
  const inset = { left: 3.4 * rem, right: 16, top: 14, bottom: 2.3 * rem };
  const { height } = inner(frame, inset);
  const strip = clamp(0.4 * height, STRIP.least, STRIP.most);
  const groups = new Map(valuesOf(sketch, across).map((text) => [text, [] as number[]]));
  sketch.states.forEach(({ values }, node) => groups.get(values[across])?.push(node));
  const gap = groups.size < sketch.states.length ? Math.max(0.5, sketch.states.length / groups.size / 6) : 0;
  const rooms: Box[] = [];
  let left = 0;
  const ticks = Array.from(groups, ([text, nodes]) => {
    nodes.forEach(
      (node, index) =>
        (rooms[node] = { x: left + index + 0.5, y: height - strip / 2, width: 0.72, height: strip / 2 }),
    );
    const at = left + nodes.length / 2;
    left += nodes.length + gap;
    return { at, text: shortened(text, LONGEST_TICK) };
  });
  return {
    kind: 'row',
    sketch,
    wording,
    flow: 'right',
    width: left - gap,
    height,
    rooms,
    axes: { x: { title: shortened(sketch.variables[across], 2 * LONGEST_TICK), ticks } },
    plot: { bottom: Math.max(height - strip, 1), top: 0 },
    inset,
    stretch: { least: 0, most: Infinity, largest: 16 * rem },
  };
}
