import { Area, AreaChart, CartesianGrid, XAxis, YAxis } from 'recharts';
import { AXIS, axisLabel, GRID, MARGIN, strokeOf } from '../../charts/style.ts';
import { Swatch } from '../../charts/Swatch.tsx';
import { MOST_BANDS, type Band } from './bands.ts';

const MOST_DOTS = 40;

interface Props {
  readonly caption: string;
  readonly axis: string;
  readonly bands: readonly Band[];
}

/** Each band reaches from the lower to the upper bounds. A narrow one looks like a line. */
export function BandChart({ caption, axis, bands }: Props) {
  const shown = bands.slice(0, MOST_BANDS);
  return (
    <>
      <div className="figures">
        <figure>
          <figcaption>{caption}</figcaption>
          <div className="plot">
            <AreaChart responsive margin={MARGIN} accessibilityLayer={false}>
              <CartesianGrid {...GRID} vertical={false} />
              <XAxis
                {...AXIS}
                type="number"
                dataKey="x"
                domain={['dataMin', 'dataMax']}
                height={42}
                label={axisLabel(axis)}
              />
              <YAxis {...AXIS} type="number" width="auto" />
              {shown.map(({ name, points }, index) => {
                const stroke = strokeOf(index);
                return (
                  <Area
                    key={name}
                    {...stroke}
                    data={[...points]}
                    dataKey="range"
                    fill={stroke.stroke}
                    fillOpacity={0.2}
                    dot={points.length <= MOST_DOTS && { r: 3, fillOpacity: 1, stroke: 'none' }}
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
    </>
  );
}
