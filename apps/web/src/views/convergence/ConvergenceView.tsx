import '../../charts/charts.css';
import { memo, useDeferredValue, useEffect, useRef, useState } from 'react';
import { ChartExports } from '../../charts/ChartExports.tsx';
import { strokeOf } from '../../charts/style.ts';
import { Swatch } from '../../charts/Swatch.tsx';
import { wayOf } from '../../common/naming.ts';
import type { Series } from '../../compute/check/series.ts';
import type { StateSeries } from '../../compute/check/subject.ts';
import { rivalName, type Rival } from '../../compute/convergence/rivals.ts';
import { Checkbox } from '../../controls/Checkbox.tsx';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { useRun } from '../../stores/run-store.ts';
import { useSelectedState, type Ask } from '../../stores/use-selected-state.ts';
import { useView } from '../../stores/view-store.ts';
import { NoRun } from '../../widgets/NoRun.tsx';
import { StatePicker } from '../../widgets/StatePicker.tsx';
import { BoundsChart, WidthChart } from './Charts.tsx';
import { latestText, plotOf, seriesCsv } from './plot.ts';
import { RivalMenu } from './RivalMenu.tsx';
import { useRivalRuns } from './use-rival-runs.ts';

const askSeries: Ask<StateSeries> = (api, property, state) => api.series(property, state);

export default function ConvergenceView() {
  const { value: about, isCurrent } = useSelectedState(askSeries);
  const property = useView((view) => view.property);
  const isAnswered = useRun(({ run }) => run?.replies.at(property) !== undefined);
  const [zoom, setZoom] = useState(0);
  if (about) return <Convergence about={about} zoom={zoom} setZoom={setZoom} />;
  if (!isAnswered || !isCurrent) return <NoRun />;
  return (
    <Placeholder>There are bounds to follow only for a property that is one P or R operator.</Placeholder>
  );
}

interface Entry {
  readonly name: string;
  readonly series?: Series;
  readonly error?: string;
  /** Set if the user added it. */
  readonly rival?: Rival;
}

/** The run itself and then its rivals. For a state that the run did not trace, it is run again like one of them. */
function useEntries(about: StateSeries): Entry[] {
  const chosen = useView((view) => view.rivals);
  const settings = useRun(({ run }) => run?.work.settings);
  const again = about.series || !settings ? [] : [wayOf(settings)];
  const entries = useRivalRuns([...again, ...chosen], about).map(({ rival, series, error }, index) => ({
    name: rivalName(rival),
    series,
    error,
    rival: index < again.length ? undefined : rival,
  }));
  return about.series ? [{ name: about.series.name, series: about.series }, ...entries] : entries;
}

interface Props {
  readonly about: StateSeries;
  readonly zoom: number;
  readonly setZoom: (zoom: number) => void;
}

const Convergence = memo(function Convergence({ about, zoom, setZoom }: Props) {
  const charts = useRef<HTMLDivElement>(null);
  // Setting up a chart is the longest task that the page has, so each gets one of its own.
  const hasFirst = useDeferredValue(true, false);
  const [hasSecond, setHasSecond] = useState(false);
  useEffect(() => {
    const timer = setTimeout(() => setHasSecond(hasFirst));
    return () => clearTimeout(timer);
  }, [hasFirst]);
  const entries = useEntries(about).map((entry, index) => ({
    ...entry,
    stroke: strokeOf(index, entry.rival === 'classic'),
  }));
  const drawn = entries.flatMap(({ series, stroke }) => (series ? [{ series, stroke }] : []));
  const [series, strokes] = [drawn.map((entry) => entry.series), drawn.map(({ stroke }) => stroke)];
  const plot = plotOf(series, { threshold: about.threshold, 'exact value': about.exact }, zoom);
  const remove = (rival: Rival): void =>
    useView.setState(({ rivals }) => ({ rivals: rivals.filter((other) => other !== rival) }));
  return (
    <>
      <div className="toolbar">
        <StatePicker />
        <Checkbox checked={zoom === 1} onChange={(checked) => setZoom(Number(checked))}>
          Follow the interval
        </Checkbox>
        <label className="field">
          Zoom
          <input
            type="range"
            min={0}
            max={1}
            step={0.02}
            value={zoom}
            onChange={({ target }) => setZoom(target.valueAsNumber)}
          />
        </label>
        <RivalMenu />
      </div>
      <div ref={charts} className="charts">
        <div className="figures">
          {hasFirst && <BoundsChart plot={plot} strokes={strokes} />}
          {hasSecond ? <WidthChart plot={plot} strokes={strokes} /> : <figure />}
        </div>
        <ul className="legend" aria-label="Series">
          {entries.map(({ name, series, error, rival, stroke }, index) => (
            <li key={index}>
              <Swatch stroke={stroke} />
              <strong>{name}</strong>
              {series?.sound === false && <span className="badge caution">⚠ unsound</span>}
              <span className="mono">{series && latestText(series)}</span>
              <span className={error ? 'error' : 'muted'}>
                {error ?? series?.ending ?? (rival && 'running…')}
              </span>
              {rival && (
                <button className="quiet" aria-label={`Remove ${name}`} onClick={() => remove(rival)}>
                  Remove
                </button>
              )}
            </li>
          ))}
        </ul>
      </div>
      <div className="toolbar foot small">
        <span className="muted">Every sweep is drawn at first, and then ever fewer.</span>
        <ChartExports name="convergence" csv={() => seriesCsv(series)} charts={charts} />
      </div>
    </>
  );
});
