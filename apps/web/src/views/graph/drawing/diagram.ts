import type { Sketch } from '../../../compute/graph/sketch.ts';
import type { Layout, Skeleton } from '../../../compute/graph/skeleton.ts';
import { detailAt, fittingScale, fontFor, type Figure } from './figure.ts';
import { hullOf, type Box, type Point, type Size } from '../../../charts/geometry.ts';
import { labelSize } from './labels.ts';
import { sinksOf } from './lines.ts';
import { sceneOf } from './scene.ts';
import { DETAILS, type Detail, type Wording } from './wording.ts';

/** In pixels. A diagram is laid out for this font. */
export const LAYOUT_FONT = 12;
const DOT = 8;
const GAP = { along: 22, across: 12 };
/** How much of the gaps around it a state may take when the diagram is squeezed. */
const SLACK = 0.6;
/** With more links, layouts are too slow to try them all. */
const FEW_LINKS = 70;

/** The layouts that are worth trying. An unfolding keeps to one, so that it does not turn as it grows. */
export function skeletonsOf(sketch: Sketch, wording: Wording, isTall: boolean): Skeleton[] {
  const { kind, states, dots, links } = sketch;
  const sinks = sinksOf(sketch);
  const hasStart = states.some(({ isInitial }) => isInitial);
  const skeleton = (flow: Skeleton['flow'], detail: Detail): Skeleton => ({
    flow,
    gap: GAP,
    nodes: [
      ...wording.words[detail].map(({ width, height }, node) => ({
        width: width * LAYOUT_FONT,
        height: height * LAYOUT_FONT,
        isStart: hasStart ? states[node].isInitial : node === 0,
        isDot: false,
      })),
      ...dots.map(() => ({ width: DOT, height: DOT, isStart: false, isDot: true })),
    ],
    edges: links.map(({ from, to, label }) => {
      // Room for a star too, so that another strategy moves nothing.
      const plain = label.replace('★ ', '');
      const isChoice = to >= states.length;
      const size = labelSize(isChoice ? `★${plain}` : plain, LAYOUT_FONT, wording.measure);
      return { from, to, label: label === '' || (from === to && sinks.has(from)) ? undefined : size };
    }),
  });
  if (kind === 'unfolding') return [skeleton(isTall ? 'down' : 'right', 'full')];
  const details = links.length <= FEW_LINKS ? DETAILS : (['brief'] as const);
  return details.flatMap((detail) => [skeleton('right', detail), skeleton('down', detail)]);
}

function roomsOf({ flow, nodes }: Skeleton, { centres }: Layout): Box[] {
  const [place, size] = flow === 'right' ? (['x', 'width'] as const) : (['y', 'height'] as const);
  return nodes.map(({ width, height }, node) => {
    const gaps = nodes.map(
      (other, index) =>
        Math.abs(centres[index][place] - centres[node][place]) - (other[size] + nodes[node][size]) / 2,
    );
    const along = SLACK * Math.min(3 * GAP.along, ...gaps.filter((gap) => gap > 0));
    const across = SLACK * GAP.across;
    const [wider, taller] = flow === 'right' ? [along, across] : [across, along];
    return { ...centres[node], width: width + wider, height: height + taller };
  });
}

export function diagramFigure(sketch: Sketch, wording: Wording, skeleton: Skeleton, layout: Layout): Figure {
  const { flow } = skeleton;
  const rooms = roomsOf(skeleton, layout);
  const { x, y, width, height } = hullOf([
    ...rooms,
    { ...layout, x: layout.width / 2, y: layout.height / 2 },
  ]);
  const shifted = <Place extends Point>(place: Place): Place => ({
    ...place,
    x: place.x - x + width / 2,
    y: place.y - y + height / 2,
  });
  const sinks = sinksOf(sketch);
  const loopLabels = sketch.links.flatMap(({ from, label }) => (sinks.has(from) ? [label] : []));
  const widest = Math.max(
    0,
    ...loopLabels.map((label) => labelSize(label, LAYOUT_FONT, wording.measure).width),
  );
  const beyond = loopLabels.length === 0 ? 10 : 22 + (flow === 'right' ? widest : Math.min(widest, 14));
  return {
    kind: 'diagram',
    sketch,
    wording,
    flow,
    width,
    height,
    rooms: rooms.map(shifted),
    routes: layout.routes.map((route) => route.map(shifted)),
    inset:
      flow === 'right'
        ? { left: 20, right: beyond, top: 12, bottom: 10 }
        : { left: 14, right: 14, top: 20, bottom: beyond },
    stretch:
      sketch.kind === 'unfolding'
        ? { least: 0.8, most: 1.25, largest: 1.6 }
        : { least: 0.3, most: 3, largest: 2.1 },
  };
}

/** Of the figures that have room for their labels when whole in a frame, the one that says most, and then largest. */
export function bestFigure(figures: readonly Figure[], frame: Size, rem: number): Figure {
  const merit = (figure: Figure): number => {
    const scale = fittingScale(figure, frame);
    const { detail, font } = detailAt(figure, scale, rem);
    const size = detail ? font : fontFor(figure, 'name', scale);
    // Boxes are wide, and arrows reach them best from the side.
    return (
      1000 * (detail ? DETAILS.length - DETAILS.indexOf(detail) : 0) +
      size * (figure.flow === 'right' ? 1.15 : 1)
    );
  };
  const ranked = figures.toSorted((a, b) => merit(b) - merit(a));
  if (ranked.length === 1) return ranked[0];
  return (
    ranked.find((figure) => sceneOf(figure, { scale: fittingScale(figure, frame), rem }).isLabelled) ??
    ranked[0]
  );
}
