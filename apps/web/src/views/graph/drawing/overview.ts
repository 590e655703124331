import type { Sketch, Standing } from '../../../compute/graph/sketch.ts';
import type { Figure } from './figure.ts';
import { grown, hullOf, type Box, type Point, type Size } from '../../../charts/geometry.ts';
import type { Wording } from './wording.ts';

/** In cells, each of which holds one state. */
const RANK_GAP = 0.5;
const BAND_GAP = 2;
const LANE_GAP = 0.7;
const ROOM = { width: 0.72, height: 0.8 };
const OUTLINE = 0.44;
/** In pixels. */
const LEGIBLE_CELL = 7;

interface Packing {
  /** A rank of more states takes several columns. */
  readonly rows: number;
  /** Ranks run on in a new band below, as the lines of a text do, when they have filled this width. */
  readonly width: number;
  /** The rows that the frame has room for beyond those. */
  readonly spare: number;
}

function sum(numbers: readonly number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}

/** The packing with the largest cells. Each kind of wrapping hides some of the flow, and has to be worth that. */
function packingFor(counts: readonly number[], frame: Size): Packing {
  const tallest = Math.max(...counts);
  let best = { merit: 0, rows: tallest, width: Infinity, spare: 0 };
  for (let rows = tallest; rows >= 1; rows = Math.floor(rows * 0.9)) {
    const total = sum(counts.map((count) => Math.ceil(count / rows) + RANK_GAP));
    for (let bands = 1; bands <= Math.min(counts.length, 80); bands++) {
      const cell = Math.min(
        (frame.width * bands) / total,
        frame.height / (bands * (rows + BAND_GAP) - BAND_GAP),
      );
      const merit =
        Math.min(cell, 14) *
        Math.min(cell / LEGIBLE_CELL, 1) *
        (bands > 1 ? 0.5 : 1) *
        (rows < tallest ? 0.7 : 1) *
        (rows / tallest) ** 0.1;
      if (merit <= best.merit) continue;
      best =
        bands > 1
          ? { merit, rows, width: total / bands, spare: 0 }
          : { merit, rows, width: Infinity, spare: frame.height / cell - rows };
    }
  }
  return best;
}

/** Around some boxes that stand from left to right. */
function outlineOf(boxes: readonly Box[]): Point[] {
  const side = (sign: number): Point[] =>
    boxes.flatMap(({ x, y, width, height }) => [
      { x: x - width / 2, y: y + (sign * height) / 2 },
      { x: x + width / 2, y: y + (sign * height) / 2 },
    ]);
  return [...side(-1), ...side(1).reverse()];
}

/** The nodes of a rank, in runs of one component or of none. */
function runsOf(
  nodes: readonly number[],
  standings: readonly Standing[],
): { component: number; nodes: number[] }[] {
  const runs: { component: number; nodes: number[] }[] = [];
  for (const node of nodes.toSorted((a, b) => standings[a].order - standings[b].order)) {
    const { component } = standings[node];
    if (runs.at(-1)?.component === component) runs[runs.length - 1].nodes.push(node);
    else runs.push({ component, nodes: [node] });
  }
  return runs;
}

/** The states in columns along the flow, with an outline around each strongly connected component. */
export function overviewFigure(sketch: Sketch, wording: Wording, frame: Size): Figure {
  const { standings, states } = sketch;
  const byRank: number[][] = [];
  standings.forEach(({ rank }, node) => (byRank[rank] ??= []).push(node));
  const ranks = byRank.filter(Boolean);
  const packing = packingFor(
    ranks.map(({ length }) => length),
    frame,
  );
  const runsByRank = ranks.map((nodes) => runsOf(nodes, standings));
  const thickest = new Map<number, number>();
  for (const { component, nodes } of runsByRank.flat()) {
    if (component >= 0) thickest.set(component, Math.max(thickest.get(component) ?? 0, nodes.length));
  }

  const pitch = runsByRank.reduce((most, { length }) => Math.max(most, length), packing.rows) + BAND_GAP;
  const rooms: Box[] = [];
  const parts = new Map<string, Box[]>();
  let [left, band] = [0, 0];
  runsByRank.forEach((runs, rank) => {
    if (left >= packing.width) [left, band] = [0, band + 1];
    let columns = Math.ceil(ranks[rank].length / packing.rows);
    const rowsIn = (): number[] => runs.map(({ nodes }) => Math.ceil(nodes.length / columns));
    // Each run starts a row of its own, which must not push it into the next band.
    while (sum(rowsIn()) > Math.max(packing.rows, runs.length)) columns++;
    // Where there is room, a component keeps a lane of one height, so that its outline runs straight.
    const lanes = runs.map(({ component, nodes }) => (thickest.get(component) ?? nodes.length) + LANE_GAP);
    const hasLanes = columns === 1 && sum(lanes) - LANE_GAP <= packing.rows + packing.spare;
    const heights = hasLanes ? lanes : rowsIn();
    let top = band * pitch - sum(heights) / 2;
    runs.forEach(({ component, nodes }, run) => {
      const first = top + (heights[run] - Math.ceil(nodes.length / columns)) / 2;
      nodes.forEach((node, index) => {
        rooms[node] = {
          x: left + (index % columns) + 0.5,
          y: first + Math.floor(index / columns) + 0.5,
          ...ROOM,
        };
      });
      const centres = hullOf(nodes.map((node) => ({ ...rooms[node], width: 0, height: 0 })));
      const part = grown(hasLanes ? { ...centres, height: heights[run] - LANE_GAP - 1 } : centres, OUTLINE);
      top += heights[run];
      const key = `${component} ${band}`;
      if (component >= 0 && !parts.get(key)?.push(part)) parts.set(key, [part]);
    });
    left += columns + RANK_GAP;
  });

  const hull = grown(hullOf([...rooms, ...[...parts.values()].flat()]), 0.1);
  const lowered = <Place extends Point>(place: Place): Place => ({
    ...place,
    y: place.y - hull.y + hull.height / 2,
  });
  const ends = ranks[ranks.length - 1];
  const goals = ends.every((node) => states[node].tags.includes('goal'))
    ? hullOf(ends.map((node) => rooms[node]))
    : undefined;
  return {
    kind: 'overview',
    sketch,
    wording,
    flow: 'right',
    width: hull.x + hull.width / 2,
    height: hull.height,
    rooms: rooms.map(lowered),
    groups: Array.from(parts.values(), (boxes) => outlineOf(boxes).map(lowered)),
    goals: goals && lowered(goals),
    inset: { left: 22, right: goals ? 46 : 14, top: 10, bottom: 10 },
    stretch: { least: 0.5, most: 5, largest: 160 },
  };
}
