import { LEAST_FONT, type Axis } from './figure.ts';
import type { Point, Size } from '../../../charts/geometry.ts';
import { boxPath, segmentPath, type Picture, type Shape, type Text } from '../../../charts/picture.ts';
import type { Scene } from './scene.ts';

const QUARTERS = [0, 0.25, 0.5, 0.75, 1];

export function scaleText(value: number): string {
  const text = String(Number(value.toPrecision(4)));
  return text.length > 6 ? value.toExponential(1).replace('.0', '').replace('+', '') : text;
}

/** Every so many ticks, at a round step and from a round value, such that they stand `apart` units apart. */
function thinned({ ticks }: Axis, apart: number): Axis['ticks'] {
  const pitch = ticks
    .slice(1)
    .reduce((least, { at }, index) => Math.min(least, at - ticks[index].at), Infinity);
  const needed = Math.max(apart / pitch, 1);
  const unit = 10 ** Math.floor(Math.log10(needed));
  const step = unit * ([1, 2, 5].find((factor) => factor * unit >= needed) ?? 10);
  const first = Math.max(
    ticks.findIndex(({ text }) => Number(text) % step === 0),
    0,
  );
  return ticks.filter((_, index) => (index - first) % step === 0);
}

/** The lines across a row's intervals, in the figure's pixels. */
export function plotLines({ figure: { plot, width }, scale }: Scene): Shape[] {
  if (!plot) return [];
  const path = QUARTERS.map((share) => {
    const y = plot.bottom + (plot.top - plot.bottom) * share;
    return segmentPath(0, y, width * scale.x, y);
  });
  return [{ path: path.join(''), stroke: 'rule', width: 1 }];
}

/** The axes, in the pixels of a frame in which the figure's corner is at `origin`. They stay in sight as it moves. */
export function paintAxes(
  { figure, scale }: Scene,
  origin: Point,
  frame: Size,
  rem: number,
  top = 1,
): Picture {
  const { axes, plot, inset, wording } = figure;
  if (!axes) return { shapes: [], texts: [] };
  const size = Math.max(0.8 * rem, LEAST_FONT);
  const left = Math.max(origin.x, inset.left);
  const bottom = Math.min(origin.y + figure.height * scale.y, frame.height - inset.bottom);
  const right = Math.min(origin.x + figure.width * scale.x, frame.width);
  const text = (x: number, y: number, content: string, rest?: Partial<Text>): Text => ({
    x,
    y,
    text: content,
    size,
    colour: 'muted',
    ...rest,
  });

  const widest = axes.x.ticks.reduce((most, tick) => Math.max(most, wording.measure(tick.text)), 0) * size;
  const across = thinned(axes.x, (widest + 0.7 * size) / scale.x)
    .map((tick) => text(origin.x + tick.at * scale.x, bottom + 0.85 * size, tick.text))
    .filter(({ x }) => x >= left && x <= frame.width - widest / 2);
  const heights = axes.y
    ? thinned(axes.y, (1.3 * size) / scale.y).map((tick) => ({
        y: origin.y + tick.at * scale.y,
        text: tick.text,
      }))
    : QUARTERS.flatMap((share) =>
        plot
          ? [{ y: origin.y + plot.bottom + (plot.top - plot.bottom) * share, text: scaleText(share * top) }]
          : [],
      );
  const up = heights
    .filter(({ y }) => y >= size / 2 && y <= bottom)
    .map((tick) => text(left - 5, tick.y, tick.text, { anchor: 'end' }));
  const titles = [text((left + right) / 2, bottom + 2.05 * size, axes.x.title, { colour: 'ink' })];
  if (axes.y) {
    const middle = (Math.max(origin.y, 0) + bottom) / 2;
    titles.push(
      text(left - inset.left + 0.9 * size, middle, axes.y.title, {
        colour: 'ink',
        isUpright: axes.y.title.length > 1,
      }),
    );
  }
  const cover = (x: number, y: number, width: number, height: number): string =>
    boxPath({ x: x + width / 2, y: y + height / 2, width, height, radius: 0 });
  const gutters =
    cover(0, 0, left - 3, frame.height) + cover(0, bottom + 3, frame.width, frame.height - bottom);
  return { shapes: [{ path: gutters, fill: 'panel' }], texts: [...across, ...up, ...titles] };
}
