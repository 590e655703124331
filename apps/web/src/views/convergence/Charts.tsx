import type { ReactNode } from 'react';
import { CartesianGrid, Line, LineChart, ReferenceDot, ReferenceLine, XAxis, YAxis } from 'recharts';
import { AXIS, axisLabel, GRID, MARGIN, type Stroke } from '../../charts/style.ts';
import { widthTicks, type Plot } from './plot.ts';

/** A run of no more sweeps than this is drawn as steps, of which the last has this length. */
const MOST_STEPS = 12;
const TREAD = 0.9;
const COMPACT = new Intl.NumberFormat('en', { notation: 'compact', maximumSignificantDigits: 3 });

interface Props {
  readonly plot: Plot;
  readonly strokes: readonly Stroke[];
}

function BySweep({
  caption,
  sweeps,
  children,
}: {
  caption: string;
  sweeps: Plot['sweeps'];
  children: ReactNode;
}) {
  const [from, to] = sweeps;
  const isStepped = to <= MOST_STEPS;
  return (
    <figure>
      <figcaption>{caption}</figcaption>
      <div className="plot">
        <LineChart responsive margin={MARGIN} accessibilityLayer={false}>
          <CartesianGrid {...GRID} vertical={false} />
          <XAxis
            {...AXIS}
            type="number"
            dataKey="sweep"
            domain={isStepped ? [from, to + TREAD] : sweeps}
            ticks={isStepped ? Array.from({ length: to - from + 1 }, (_, index) => from + index) : undefined}
            allowDataOverflow
            allowDecimals={false}
            height={42}
            tickFormatter={(sweep: number) =>
              sweep < 10_000 || from > 0 ? String(sweep) : COMPACT.format(sweep)
            }
            label={axisLabel('sweep')}
          />
          {children}
        </LineChart>
      </div>
    </figure>
  );
}

function linesOf({ plot, strokes }: Props, key: 'lower' | 'upper' | 'width') {
  const isStepped = plot.sweeps[1] <= MOST_STEPS;
  return plot.lines.map((points, index) => (
    <Line
      key={`${key} ${index}`}
      {...strokes[index]}
      type={isStepped ? 'stepAfter' : 'linear'}
      data={[
        ...points,
        ...(isStepped ? points.slice(-1).map((last) => ({ ...last, sweep: last.sweep + TREAD })) : []),
      ]}
      dataKey={key}
      dot={false}
      activeDot={false}
      isAnimationActive={false}
    />
  ));
}

/** Left to measure its labels, an axis would draw the chart several times over. */
function widthFor(labels: readonly string[]): number {
  return 18 + 9.5 * Math.max(...labels.map(({ length }) => length));
}

function powerOfTen(exponent: number): string {
  return exponent === 0 ? '1' : `1e${exponent}`;
}

export function BoundsChart(props: Props) {
  const { axis, sweeps, marks, stops } = props.plot;
  const offset = axis.origin === undefined ? '' : ` minus ${axis.origin}`;
  const floats = axis.ticksAreFloats ? ', with a line at each float' : '';
  return (
    <BySweep caption={`Bounds${offset}${floats}`} sweeps={sweeps}>
      <YAxis
        {...AXIS}
        type="number"
        domain={[-0.02, 1.02]}
        allowDataOverflow
        width={widthFor(axis.ticks.map(({ label }) => label))}
        interval={0}
        ticks={axis.ticks.map(({ at }) => at)}
        tickFormatter={(position: number) => axis.ticks.find(({ at }) => at === position)?.label ?? ''}
      />
      {marks.map(({ name, at }, index) => (
        <ReferenceLine
          key={name}
          y={at}
          stroke="var(--ink)"
          strokeDasharray={index === 0 ? '6 4' : '1 3'}
          label={{ value: name, position: index === 0 ? 'insideTopLeft' : 'insideBottomLeft', ...AXIS.tick }}
        />
      ))}
      {linesOf(props, 'lower')}
      {linesOf(props, 'upper')}
      {stops.map(
        (stop, index) =>
          stop && (
            <ReferenceDot
              key={index}
              x={stop.sweep}
              y={stop.lower}
              r={6}
              fill={props.strokes[index].stroke}
              stroke="none"
              label={{ value: 'value iteration stops here', position: 'right', ...AXIS.tick }}
            />
          ),
      )}
    </BySweep>
  );
}

export function WidthChart(props: Props) {
  const ticks = widthTicks(props.plot.lines);
  return (
    <BySweep caption="Width, on a log scale" sweeps={[0, props.plot.sweeps[1]]}>
      <YAxis
        {...AXIS}
        type="number"
        domain={[ticks[0], ticks[ticks.length - 1]]}
        width={widthFor(ticks.map(powerOfTen))}
        interval={0}
        ticks={ticks}
        tickFormatter={powerOfTen}
      />
      {linesOf(props, 'width')}
    </BySweep>
  );
}
