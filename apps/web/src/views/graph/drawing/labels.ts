import {
  along,
  between,
  distance,
  lengthOf,
  meets,
  overlap,
  type Box,
  type Point,
  type Size,
} from '../../../charts/geometry.ts';
import type { Line } from './lines.ts';
import type { Measure } from '../../../charts/measure.ts';
import { shortened } from './wording.ts';

export interface Label extends Box {
  readonly line: Line;
  readonly text: string;
}

interface Surroundings {
  readonly lines: readonly Line[];
  readonly marks: readonly Box[];
  /** No label reaches beyond it. */
  readonly bounds: Box;
  /** A label stands on the first so many pixels of its line. */
  readonly reach: number;
}

const LONGEST_LABEL = 36;
/** Where along its line a label is tried, the best first. */
const SHARES = [0.5, 0.42, 0.58, 0.34, 0.66, 0.26, 0.74, 0.18, 0.82, 0.1];
/** A label is at most this many pixels from its own line, and better further from others. */
const NEAR = 4;
const COST = { onItsLine: 1.5, later: 0.25, nearAnother: 2, struck: 6 };
const CELL = 64;

export function labelSize(label: string, font: number, measure: Measure): Size {
  return {
    width: label === '' ? 0 : measure(shortened(label, LONGEST_LABEL)) * font + 3,
    height: 1.25 * font,
  };
}

/** Finds what may lie in a box, without looking at everything. */
class Cells<Item> {
  private readonly cells = new Map<number, Item[]>();

  add(item: Item, box: Box): void {
    for (const key of keysOf(box, 0)) if (!this.cells.get(key)?.push(item)) this.cells.set(key, [item]);
  }

  some(box: Box, margin: number, test: (item: Item) => boolean): boolean {
    return keysOf(box, margin).some((key) => this.cells.get(key)?.some(test));
  }
}

function keysOf({ x, y, width, height }: Box, margin: number): number[] {
  const keys: number[] = [];
  for (
    let column = Math.floor((x - width / 2 - margin) / CELL);
    column * CELL <= x + width / 2 + margin;
    column++
  ) {
    for (
      let row = Math.floor((y - height / 2 - margin) / CELL);
      row * CELL <= y + height / 2 + margin;
      row++
    ) {
      keys.push(column * 8191 + row);
    }
  }
  return keys;
}

interface Piece {
  readonly line: Line;
  readonly start: Point;
  readonly end: Point;
}

function piecesIn(bounds: Box, lines: readonly Line[]): Cells<Piece> {
  const pieces = new Cells<Piece>();
  for (const line of lines) {
    for (let index = 1; index < line.points.length; index++) {
      const [a, b] = [line.points[index - 1], line.points[index]];
      const parts = meets(a, b, bounds, 0) ? Math.ceil(distance(a, b) / CELL) : 0;
      for (let part = 0; part < parts; part++) {
        const [start, end] = [between(a, b, part / parts), between(a, b, (part + 1) / parts)];
        const { x, y } = between(start, end, 0.5);
        pieces.add(
          { line, start, end },
          { x, y, width: Math.abs(end.x - start.x), height: Math.abs(end.y - start.y) },
        );
      }
    }
  }
  return pieces;
}

/**
 * Puts each label on its own line or touching it, over no mark and no other label, and clear of other lines where
 * it can. A label for which there is no such place is left out.
 */
export function placeLabels(
  wanted: readonly Line[],
  around: Surroundings,
  font: number,
  measure: Measure,
): Label[] {
  const { lines, marks, bounds, reach } = around;
  const taken = new Cells<Box>();
  for (const mark of marks) taken.add(mark, mark);
  const pieces = piecesIn(bounds, wanted.length > 0 ? lines : []);

  const isFree = (box: Box): boolean =>
    2 * Math.abs(box.x - bounds.x) + box.width <= bounds.width &&
    2 * Math.abs(box.y - bounds.y) + box.height <= bounds.height &&
    !taken.some(box, 0, (other) => overlap(other, box));
  const costOf = (box: Box, own: Line, isOnIt: boolean): number => {
    const isMet = (margin: number, counts: (line: Line) => boolean): boolean =>
      pieces.some(box, margin, ({ line, start, end }) => counts(line) && meets(start, end, box, margin));
    // A line can curve away from a long label beside it.
    if (!isOnIt && !isMet(NEAR, (line) => line === own)) return Infinity;
    const struck = isMet(-2, (line) => line !== own || !isOnIt) ? COST.struck : 0;
    return struck + (isOnIt ? COST.onItsLine : isMet(NEAR, (line) => line !== own) ? COST.nearAnother : 0);
  };

  const place = ({ line, length }: { line: Line; length: number }): Label[] => {
    const { width, height } = labelSize(line.link.label, font, measure);
    let best: { box?: Box; cost: number } = { cost: Infinity };
    for (let tried = 0; tried < SHARES.length && tried * COST.later < best.cost; tried++) {
      const { at, direction } = along(line.points, SHARES[tried] * length);
      const offset = (Math.abs(direction.y) * width + Math.abs(direction.x) * height) / 2 + 1;
      // On a loop or a short line, a label would hide all of it.
      const canCover =
        line.link.from !== line.link.to && length > width * Math.abs(direction.x) + height + 10;
      for (const side of [...(direction.x >= 0 ? [1, -1] : [-1, 1]), ...(canCover ? [0] : [])]) {
        const box = {
          x: at.x + side * offset * direction.y,
          y: at.y - side * offset * direction.x,
          width,
          height,
        };
        const cost = isFree(box) ? tried * COST.later + costOf(box, line, side === 0) : Infinity;
        if (cost < best.cost) best = { box, cost };
      }
    }
    if (!best.box) return [];
    taken.add(best.box, best.box);
    return [{ ...best.box, line, text: shortened(line.link.label, LONGEST_LABEL) }];
  };
  // Short lines have the fewest places to choose from.
  return wanted
    .map((line) => ({ line, length: Math.min(lengthOf(line.points), reach) }))
    .sort((a, b) => a.length - b.length)
    .flatMap(place);
}
