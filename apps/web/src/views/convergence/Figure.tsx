import { useId, useState, type ReactNode } from 'react';
import { LineChart, usePlotArea, XAxis, YAxis, ZIndexLayer } from 'recharts';
import { AXIS, axisLabel, GRID, type Ruler } from '../../charts/style.ts';
import { useRuler } from '../../charts/use-ruler.ts';
import type { Milestone, Series } from '../../compute/check/series.ts';
import { lastTreadOf, sweepTicks, type Frame } from './geometry.ts';
import type { Sweeps } from './plot.ts';
import { Cursor, Probe } from './Probe.tsx';

const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });
/** Above the axes. */
const DRAWING_LAYER = 600;

interface Props {
  readonly caption: string;
  readonly sweeps: Sweeps;
  readonly domain: readonly [number, number];
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
  /** What hovering tells of. */
  readonly series: readonly Series[];
  readonly milestones: readonly Milestone[];
  /** The lines, which are cut at the plot's edge, and what is written over them. */
  readonly draw: (frame: Frame) => { readonly lines: ReactNode; readonly notes: ReactNode };
}

/** A chart over the sweeps, with the slider's cursor and the values on hover. */
export function Figure(props: Props) {
  const { caption, sweeps, domain, ticks } = props;
  const ruler = useRuler();
  const [figure, setFigure] = useState<HTMLElement | null>(null);
  const [from, to] = sweeps;
  const sweepText = (sweep: number): string =>
    to < 10_000 || from > 0 ? String(sweep) : COMPACT.format(sweep);
  const margin = { top: ruler.line + 2, right: ruler.line, bottom: 0, left: 0 };
  return (
    <figure ref={setFigure}>
      <figcaption>{caption}</figcaption>
      <div className="plot">
        <LineChart
          data={sweeps.map((sweep) => ({ sweep }))}
          responsive
          margin={margin}
          accessibilityLayer={false}
        >
          <XAxis
            {...AXIS}
            type="number"
            dataKey="sweep"
            domain={[from, to + lastTreadOf(sweeps)]}
            allowDataOverflow
            ticks={sweepTicks(sweeps, 8)}
            interval="equidistantPreserveStart"
            minTickGap={ruler.line}
            height={2 * ruler.line + 6}
            tickFormatter={sweepText}
            label={axisLabel('sweep')}
          />
          <YAxis
            {...AXIS}
            type="number"
            domain={[...domain]}
            allowDataOverflow
            width={ruler.widthOf(...ticks.map(({ label }) => label)) + ruler.line}
            ticks={ticks.map(({ at }) => at)}
            interval="equidistantPreserveStart"
            minTickGap={2}
            tickFormatter={(position: number) => ticks.find(({ at }) => at === position)?.label ?? ''}
          />
          <Drawing {...props} ruler={ruler} figure={figure} />
        </LineChart>
      </div>
    </figure>
  );
}

function Drawing(props: Props & { ruler: Ruler; figure: HTMLElement | null }) {
  const { sweeps, domain, ruler, series, milestones, figure } = props;
  const area = usePlotArea();
  const clip = useId();
  if (!area || area.width <= 0) return null;
  const { x: left, y: top, width, height } = area;
  const [low, high] = domain;
  const perSweep = width / (sweeps[1] + lastTreadOf(sweeps) - sweeps[0]);
  const frame: Frame = {
    left,
    top,
    right: left + width,
    bottom: top + height,
    ruler,
    x: (sweep) => left + Math.max(-width, (sweep - sweeps[0]) * perSweep),
    y: (at) => top + height * Math.min(Math.max((high - at) / (high - low), -1), 2),
    sweepAt: (x) => sweeps[0] + (x - left) / perSweep,
  };
  const { lines, notes } = props.draw(frame);
  return (
    <ZIndexLayer zIndex={DRAWING_LAYER}>
      <clipPath id={clip}>
        <rect x={left} y={top - 2} width={width} height={height + 4} />
      </clipPath>
      <g clipPath={`url(#${clip})`}>
        {/* Every tick has its line, also where there is no room for its label. */}
        {props.ticks.map(({ at }) => (
          <path key={at} className="grid-line" d={`M${left},${frame.y(at)} h${width}`} {...GRID} />
        ))}
        {lines}
        <Cursor frame={frame} last={sweeps[1]} />
      </g>
      <g className="notes">{notes}</g>
      {figure && <Probe frame={frame} series={series} milestones={milestones} figure={figure} />}
    </ZIndexLayer>
  );
}
