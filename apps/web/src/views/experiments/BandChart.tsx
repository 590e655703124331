import { memo } from 'react';
import { Area, AreaChart, CartesianGrid, XAxis, YAxis } from 'recharts';
import { decadesOver, decadeText } from '../../charts/log-scale.ts';
import { AXIS, axisLabel, GRID, strokeOf } from '../../charts/style.ts';
import { Swatch } from '../../charts/Swatch.tsx';
import { useRuler } from '../../charts/use-ruler.ts';
import type { Measurement } from '../../compute/experiments/experiment.ts';
import { bandsOf, MOST_BANDS, ticksOf, type Band, type Scales } from './bands.ts';

const MOST_DOTS = 40;

interface Props {
  readonly caption: string;
  readonly axis: string;
  readonly measurements: readonly Measurement[];
  readonly scales: Scales;
}

function linearText(value: number): string {
  const size = Math.abs(value);
  const short = Number(value.toPrecision(8));
  return size !== 0 && (size < 1e-3 || size >= 1e7)
    ? short.toExponential().replace('e+', 'e')
    : String(short);
}

function drawnCount(bands: readonly Band[]): number {
  return bands.flatMap(({ points }) => points.filter(({ range }) => range)).length;
}

/** Each band reaches from the lower to the upper bounds. A narrow one looks like a line. */
export const BandChart = memo(function BandChart({ caption, axis, measurements, scales }: Props) {
  const ruler = useRuler();
  const bands = bandsOf(measurements, axis, scales);
  const shown = bands.slice(0, MOST_BANDS);
  const ticks = ticksOf(measurements, axis, scales.x);
  const ends = shown.flatMap(({ points }) => points.flatMap(({ range }) => range ?? []));
  const decades = scales.y === 'log' ? decadesOver(ends.filter(Number.isFinite)) : undefined;
  const floor = decades?.[0] ?? -Infinity;
  const isLog = scales.x === 'log' || scales.y === 'log';
  const lacksSome =
    isLog && drawnCount(bands) < drawnCount(bandsOf(measurements, axis, { x: 'linear', y: 'linear' }));
  return (
    <>
      <div className="figures">
        <figure>
          <figcaption>{caption}</figcaption>
          <div className="plot">
            <AreaChart
              responsive
              margin={{ top: ruler.line, right: ruler.line, bottom: 0, left: 0 }}
              accessibilityLayer={false}
            >
              <CartesianGrid {...GRID} />
              <XAxis
                {...AXIS}
                type="number"
                dataKey="x"
                domain={['dataMin', 'dataMax']}
                padding={{ left: 10, right: 10 }}
                ticks={ticks.map(({ at }) => at)}
                interval={scales.x === 'log' ? 'preserveStartEnd' : 'equidistantPreserveStart'}
                tickFormatter={(x: number) => ticks.find(({ at }) => at === x)?.label ?? ''}
                height={2 * ruler.line + 6}
                label={axisLabel(scales.x === 'log' ? `${axis}, on a log scale` : axis)}
              />
              <YAxis
                {...AXIS}
                type="number"
                width="auto"
                tickFormatter={decades ? decadeText : linearText}
                {...(decades && { ticks: decades, domain: [floor, decades[decades.length - 1]] })}
              />
              {shown.map(({ name, points }, index) => {
                const stroke = strokeOf(index);
                return (
                  <Area
                    key={name}
                    {...stroke}
                    data={points.map(({ x, range }) => ({
                      x,
                      range: range && [Math.max(range[0], floor), range[1]],
                    }))}
                    dataKey="range"
                    fill={stroke.stroke}
                    fillOpacity={0.2}
                    dot={points.length <= MOST_DOTS && { r: 3.5, fillOpacity: 1, stroke: 'none' }}
                    activeDot={false}
                    isAnimationActive={false}
                  />
                );
              })}
            </AreaChart>
          </div>
        </figure>
      </div>
      {bands.length > 1 && (
        <ul className="legend row" aria-label="Bands">
          {shown.map(({ name }, index) => (
            <li key={name}>
              <Swatch stroke={strokeOf(index)} />
              <span className="mono">{name}</span>
            </li>
          ))}
          {bands.length > MOST_BANDS && <li>and {bands.length - MOST_BANDS} more, in the CSV file</li>}
        </ul>
      )}
      {lacksSome && (
        <p className="muted small">A log scale has no place for 0 or less, so some points are left out.</p>
      )}
    </>
  );
});
