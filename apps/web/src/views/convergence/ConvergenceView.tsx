import '../../charts/charts.css';
import './convergence.css';
import { memo, useDeferredValue, useEffect, useRef, useState } from 'react';
import { ChartExports } from '../../charts/ChartExports.tsx';
import type { Solving, StateSeries } from '../../compute/check/subject.ts';
import { Checkbox } from '../../controls/Checkbox.tsx';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { useRun } from '../../stores/run-store.ts';
import { useSweep } from '../../stores/sweep-store.ts';
import { useSelectedState, type Ask } from '../../stores/use-selected-state.ts';
import { useView } from '../../stores/view-store.ts';
import { NoRun } from '../../widgets/NoRun.tsx';
import { StatePicker } from '../../widgets/StatePicker.tsx';
import { SweepSlider } from '../../widgets/SweepSlider.tsx';
import { BoundsChart, WidthChart } from './Charts.tsx';
import { Legend } from './Legend.tsx';
import { seriesUpTo } from './plot.ts';
import { seriesCsv } from './readings.ts';
import { RivalMenu } from './RivalMenu.tsx';
import { useEntries } from './use-entries.ts';

const askSeries: Ask<StateSeries> = (api, property, state) => api.series(property, state);

const REMARKS: Readonly<Partial<Record<Solving, string>>> = {
  'by steps': 'A bounded property is solved step by step, so its bounds appear with the last step.',
  'over time':
    'A sweep is a step of uniformisation, not a moment in time. The Timeline has the value over time.',
  'on a product':
    'These are the sweeps of the product with the formula’s automaton, for a path that starts in this state.',
  'long run': 'The long run takes several systems of equations, and these are the sweeps of them all.',
};

export default function ConvergenceView() {
  const { value: about, isCurrent } = useSelectedState(askSeries);
  const property = useView((view) => view.property);
  const isAnswered = useRun(({ run }) => run?.replies.at(property) !== undefined);
  const [zoom, setZoom] = useState(0);
  if (about) return <Convergence about={about} zoom={zoom} setZoom={setZoom} />;
  if (!isAnswered || !isCurrent) return <NoRun />;
  return (
    <Placeholder>
      There are bounds to follow only for a property that is one P, R or S operator, on a model that is
      explored as far as the property looks.
    </Placeholder>
  );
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
  const settings = useRun(({ run }) => run?.work.settings);
  // Only a view that follows the interval is drawn anew as the slider moves.
  const followed = useSweep(({ sweep = Infinity }) => (zoom > 0 ? sweep : Infinity));

  const entries = useEntries(about);
  const series = entries.flatMap((entry) => entry.series ?? []);
  const strokes = entries.flatMap((entry) => (entry.series ? [entry.stroke] : []));
  const { threshold, exact, milestones } = about;
  const remark = about.solving && REMARKS[about.solving];
  const isFlat =
    entries.length === 1 && about.series?.ending !== undefined && about.series.points.length <= 1;
  return (
    <>
      <div className="toolbar">
        <StatePicker />
        <div className="row">
          <Checkbox checked={zoom === 1} onChange={(checked) => setZoom(Number(checked))}>
            Follow the interval
          </Checkbox>
          <input
            className="zoom"
            type="range"
            aria-label="Zoom"
            title="Zoom"
            min={0}
            max={1}
            step={0.02}
            value={zoom}
            onChange={({ target }) => setZoom(target.valueAsNumber)}
          />
        </div>
        <RivalMenu />
      </div>
      <div ref={charts} className="charts convergence">
        {isFlat ? (
          <Placeholder>No sweep went into the bounds of this state, so there is nothing to draw.</Placeholder>
        ) : (
          <div className="figures">
            {hasFirst && (
              <BoundsChart
                {...{ strokes, threshold, exact, zoom }}
                series={seriesUpTo(series, followed)}
                milestones={milestones.filter(({ sweep }) => sweep <= followed)}
              />
            )}
            {hasSecond ? (
              <WidthChart
                {...{ series, strokes, milestones }}
                width={threshold === undefined ? settings : undefined}
              />
            ) : (
              <figure />
            )}
          </div>
        )}
        <Legend entries={entries} />
        {remark && !isFlat && <p className="muted small">{remark}</p>}
      </div>
      <div className="toolbar foot">
        <SweepSlider />
        <ChartExports name="convergence" csv={() => seriesCsv(series)} charts={charts} />
      </div>
    </>
  );
});
