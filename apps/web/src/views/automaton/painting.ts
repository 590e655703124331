import { flattened, grown, leaving, type RoundedBox, type Size } from '../../charts/geometry.ts';
import type { Measure } from '../../charts/measure.ts';
import { arrowOf, boxPath, linePath, type Picture, type Shape, type Text } from '../../charts/picture.ts';
import type { Chart } from '../../compute/automaton/charts.ts';
import type { Layout, Skeleton } from '../../compute/graph/skeleton.ts';

/** In pixels. */
const FONT = 14;
const LINE = 17;
const DOT = 8;
const ARROWHEAD = 10;
const START_ARROW = 24;
const MARGIN = START_ARROW + 6;

export interface Painting extends Picture, Size {
  readonly left: number;
  readonly top: number;
}

export function skeletonOf({ nodes, edges }: Chart, measure: Measure, flow: Skeleton['flow']): Skeleton {
  return {
    flow,
    gap: { along: 30, across: 22 },
    nodes: nodes.map(({ lines, isStart = false }) => {
      const isDot = lines.length === 0;
      const height = isDot ? DOT : Math.max(lines.length * LINE + 14, 44);
      const width = isDot ? DOT : Math.max(...lines.map((line) => FONT * measure(line) + 24), height);
      return { width, height, isStart, isDot };
    }),
    edges: edges.map(({ from, to, label }) => ({
      from,
      to,
      // An empty one too gets room, which keeps the ways there and back apart.
      label: { width: FONT * measure(label) + 8, height: LINE },
    })),
  };
}

/** As on a blackboard: an arrow to the start, a double border for acceptance, and dashes for a jump. */
export function paint({ nodes, edges }: Chart, skeleton: Skeleton, layout: Layout): Painting {
  const boxes = skeleton.nodes.map(({ width, height }, node): RoundedBox => ({
    ...layout.centres[node],
    width,
    height,
    radius: Math.min(height / 2, 22),
  }));
  const shapes: Shape[] = [];
  const texts: Text[] = [];
  edges.forEach(({ from, to, label, isJump, isWinning }, link) => {
    const route = leaving(flattened(layout.routes[link], 24), boxes[from]);
    const points = leaving(route.reverse(), boxes[to]).reverse();
    const colour = isWinning ? 'good' : 'edge';
    const pen = { stroke: colour, width: isWinning ? 2.6 : 1.3, isDashed: isJump } as const;
    if (points.length > 1 && !skeleton.nodes[to].isDot) {
      const { shaft, head } = arrowOf(points, ARROWHEAD);
      shapes.push({ ...pen, path: shaft }, { fill: colour, path: head });
    } else if (points.length > 1) {
      shapes.push({ ...pen, path: linePath(points) });
    }
    const place = layout.labels[link];
    if (place && label !== '') texts.push({ ...place, text: label, size: FONT, colour: 'ink', link });
  });
  nodes.forEach(({ lines, isStart, isAccepting, isWinning }, node) => {
    const box = boxes[node];
    const stroke = isWinning ? 'good' : 'ink';
    shapes.push({
      path: boxPath(box),
      fill: lines.length === 0 ? stroke : 'panel',
      stroke,
      width: isWinning ? 2.4 : 1.3,
    });
    if (isWinning && lines.length > 0) shapes.push({ path: boxPath(box), fill: 'good', opacity: 0.16 });
    if (isAccepting)
      shapes.push({ path: boxPath({ ...grown(box, -4), radius: box.radius - 4 }), stroke, width: 1.3 });
    if (isStart) {
      const tip = { x: box.x - box.width / 2, y: box.y };
      const { shaft, head } = arrowOf([{ ...tip, x: tip.x - START_ARROW }, tip], ARROWHEAD);
      shapes.push({ path: shaft, stroke: 'ink', width: 1.3 }, { path: head, fill: 'ink' });
    }
    lines.forEach((text, line) =>
      texts.push({
        x: box.x,
        y: box.y + (line - (lines.length - 1) / 2) * LINE,
        text,
        size: FONT,
        colour: 'ink',
      }),
    );
  });
  return {
    shapes,
    texts,
    left: -MARGIN,
    top: -8,
    width: layout.width + MARGIN + 8,
    height: layout.height + 16,
  };
}
