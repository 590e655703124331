import { Swatch } from '../../charts/Swatch.tsx';
import type { Rival } from '../../compute/convergence/rivals.ts';
import { useSweep } from '../../stores/sweep-store.ts';
import { useView } from '../../stores/view-store.ts';
import { pointAt, readingText } from './readings.ts';
import type { Entry } from './use-entries.ts';

function remove(rival: Rival): void {
  useView.setState(({ rivals }) => ({ rivals: rivals.filter((other) => other !== rival) }));
}

/** Each series with its bounds at the slider's sweep. */
export function Legend({ entries }: { entries: readonly Entry[] }) {
  const sweep = useSweep((it) => it.sweep) ?? Infinity;
  return (
    <ul className="legend" aria-label="Series">
      {entries.map(({ name, series, error, rival, stroke }, index) => {
        const point = series && pointAt(series, sweep);
        const isEarlier = point !== undefined && point !== series?.points.at(-1);
        const status = isEarlier
          ? `after sweep ${point.sweep.toLocaleString('en')}`
          : (series?.ending ?? (rival && 'running…'));
        return (
          <li key={index}>
            <Swatch stroke={stroke} isBand={rival !== 'classic'} />
            <strong>{name}</strong>
            {series?.sound === false && <span className="badge caution">⚠ unsound</span>}
            <span className="mono">{series && readingText(series, sweep)}</span>
            <span className={error ? 'error' : 'muted'}>{error ?? status}</span>
            {rival && (
              <button
                className="quiet"
                aria-label={`Remove ${name}`}
                title="Remove"
                onClick={() => remove(rival)}
              >
                ✕
              </button>
            )}
          </li>
        );
      })}
    </ul>
  );
}
