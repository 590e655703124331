import type { Trace, Visit } from '@pincer/language';
import { linePath, segmentPath, type Shape } from '../../../charts/picture.ts';
import type { Choice, Link } from '../../../compute/graph/sketch.ts';
import { ring } from './paint-layers.ts';
import type { Scene } from './scene.ts';

const PEN = { stroke: 'caution', opacity: 0.4 } as const;

function isTaken(choice: Choice | undefined, { lines }: Visit): boolean {
  return !choice || choice.commands.map(({ line }) => line).join() === lines?.join();
}

/** A broad stroke over the states and arrows of a path, as far as the scene has them. */
export function pathShapes({ figure, states, lines, detail }: Scene, { visits, loop }: Trace): Shape[] {
  const { sketch } = figure;
  const nodes = new Map(sketch.states.map(({ values }, node) => [JSON.stringify(values), node]));
  const marks = new Map(states.map((mark) => [mark.node, mark]));
  const points = new Map(lines.map(({ link, points }) => [link, points]));
  const leaving = new Map<number, Link[]>();
  for (const { link } of lines) if (!leaving.get(link.from)?.push(link)) leaving.set(link.from, [link]);
  const markAt = (step?: number) => {
    const visit = step === undefined ? undefined : visits.at(step);
    return visit && marks.get(nodes.get(JSON.stringify(Object.values(visit.state))) ?? -1);
  };

  const strokes = new Set<string>();
  visits.forEach((visit, step) => {
    const [from, to] = [markAt(step), markAt(step + 1 < visits.length ? step + 1 : loop)];
    if (from) strokes.add(ring(from, 2));
    if (!from || !to) return;
    // A choice with several branches is drawn by way of a dot.
    const ways = (leaving.get(from.node) ?? []).flatMap((link) => {
      if (link.to === to.node) return [[link]];
      const onward = link.to >= sketch.states.length ? (leaving.get(link.to) ?? []) : [];
      return onward.filter((next) => next.to === to.node).map((next) => [link, next]);
    });
    const way = ways.find(([link]) => isTaken(link.choice, visit)) ?? ways.at(0);
    if (!way) strokes.add(segmentPath(from.x, from.y, to.x, to.y));
    for (const link of way ?? []) strokes.add(linePath(points.get(link) ?? []));
  });
  return [{ ...PEN, width: detail ? 9 : 4, path: [...strokes].join('') }];
}
