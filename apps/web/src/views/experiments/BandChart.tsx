import { memo } from 'react';
import type { Band, Scales } from '../../charts/band.ts';
import { BandPlot } from '../../charts/BandPlot.tsx';
import { strokeOf } from '../../charts/style.ts';
import { Swatch } from '../../charts/Swatch.tsx';
import type { Measurement } from '../../compute/experiments/experiment.ts';
import { bandsOf, MOST_BANDS, ticksOf } from './bands.ts';

interface Props {
  readonly caption: string;
  readonly axis: string;
  readonly measurements: readonly Measurement[];
  readonly scales: Scales;
}

function drawnCount(bands: readonly Band[]): number {
  return bands.flatMap(({ points }) => points.filter(({ range }) => range)).length;
}

export const BandChart = memo(function BandChart({ caption, axis, measurements, scales }: Props) {
  const bands = bandsOf(measurements, axis, scales);
  const shown = bands.slice(0, MOST_BANDS);
  const isLog = scales.x === 'log' || scales.y === 'log';
  const lacksSome =
    isLog && drawnCount(bands) < drawnCount(bandsOf(measurements, axis, { x: 'linear', y: 'linear' }));
  return (
    <>
      <BandPlot
        caption={caption}
        axis={scales.x === 'log' ? `${axis}, on a log scale` : axis}
        bands={shown}
        ticks={ticksOf(measurements, axis, scales.x)}
        scales={scales}
      />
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
