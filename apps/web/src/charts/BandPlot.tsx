import { Area, AreaChart, CartesianGrid, ReferenceLine, XAxis, YAxis } from 'recharts';
import { linearText, type Band, type Scales, type Tick } from './band.ts';
import { decadesOver, decadeText } from './log-scale.ts';
import { AXIS, axisLabel, GRID, strokeOf } from './style.ts';
import { useRuler } from './use-ruler.ts';

const MOST_DOTS = 40;

interface Props {
  readonly caption: string;
  readonly axis: string;
  readonly bands: readonly Band[];
  readonly ticks: readonly Tick[];
  readonly scales: Scales;
  /** The height of a dashed line, on the scale of the bands. */
  readonly level?: number;
}

/** Each band reaches from the lower to the upper bounds. A narrow one looks like a line. */
export function BandPlot({ caption, axis, bands, ticks, scales, level }: Props) {
  const ruler = useRuler();
  const ends = bands.flatMap(({ points }) => points.flatMap(({ range }) => range ?? []));
  const decades =
    scales.y === 'log' ? decadesOver([...ends, level ?? NaN].filter(Number.isFinite)) : undefined;
  const floor = decades?.[0] ?? -Infinity;
  return (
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
              label={axisLabel(axis)}
            />
            <YAxis
              {...AXIS}
              type="number"
              width="auto"
              niceTicks="snap125"
              tickFormatter={decades ? decadeText : linearText}
              {...(decades && { ticks: decades, domain: [floor, decades[decades.length - 1]] })}
            />
            {level !== undefined && (
              <ReferenceLine y={level} ifOverflow="extendDomain" stroke="var(--ink)" strokeDasharray="6 4" />
            )}
            {bands.map(({ name, points }, index) => {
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
  );
}
