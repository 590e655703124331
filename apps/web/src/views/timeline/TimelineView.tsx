import '../../charts/charts.css';
import { useRef, useState } from 'react';
import { positionOf, type Scale } from '../../charts/band.ts';
import { BandPlot } from '../../charts/BandPlot.tsx';
import { ChartExports } from '../../charts/ChartExports.tsx';
import type { Timeline } from '../../compute/timeline/timeline.ts';
import { Checkbox } from '../../controls/Checkbox.tsx';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { useRun } from '../../stores/run-store.ts';
import { useView } from '../../stores/view-store.ts';
import { NoRun } from '../../widgets/NoRun.tsx';
import { bandOf, ticksOf, timelineCsv } from './curve.ts';
import { useTimeline } from './use-timeline.ts';

const MEASURES = { time: 'Time', steps: 'Steps', reward: 'Reward' };

export default function TimelineView() {
  const { value, error, isCurrent } = useTimeline();
  const property = useView((view) => view.property);
  const reply = useRun(({ run }) => run?.replies.at(property));
  const [scale, setScale] = useState<Scale>('linear');
  if (!reply) return <NoRun />;
  if ('faults' in reply)
    return <Placeholder>This property could not be checked. Its result says why.</Placeholder>;
  if (isCurrent && error) return <Placeholder>There is no timeline: {error}.</Placeholder>;
  if (!isCurrent || !value) return <Placeholder>Running for the timeline…</Placeholder>;
  if ('points' in value)
    return <Curve title={value.title} timeline={value} scale={scale} setScale={setScale} />;
  return (
    <Placeholder>
      <p>
        {value.cause} {value.example && <code>{value.example}</code>}
      </p>
    </Placeholder>
  );
}

interface Props {
  readonly title: string;
  readonly timeline: Timeline;
  readonly scale: Scale;
  readonly setScale: (scale: Scale) => void;
}

function Curve({ title, timeline, scale, setScale }: Props) {
  const charts = useRef<HTMLDivElement>(null);
  const { measure, quantity, points, threshold, isSound, isOneRun, hasOtherStarts, reason } = timeline;
  const level = threshold === undefined ? NaN : positionOf(threshold, scale);
  const start = !hasOtherStarts
    ? 'the initial state'
    : isOneRun
      ? 'the first initial state'
      : 'any initial state';
  const remarks = [
    `The value in ${start} as the bound grows, from ${isOneRun ? 'one run' : 'a check at each point'}.`,
    isSound && 'The band holds it at each bound in the table, and is drawn straight in between.',
    Number.isFinite(level) && 'The dashed line is the threshold.',
    scale === 'log' && 'A log scale has no place for 0.',
    reason && `It may be wide: ${reason}.`,
  ];
  return (
    <>
      <div className="findings">
        <div ref={charts} className="charts">
          <BandPlot
            caption={isSound ? title : `${title}: ⚠ not guaranteed, by ordinary rounding`}
            axis={measure}
            bands={[bandOf(timeline, scale)]}
            ticks={ticksOf(timeline)}
            scales={{ x: 'linear', y: scale }}
            level={Number.isFinite(level) ? level : undefined}
          />
          <p className="muted small">{remarks.filter(Boolean).join(' ')}</p>
        </div>
        <div className="scroll" role="group" aria-label="Values" tabIndex={0}>
          <table className="data">
            <thead>
              <tr>
                <th>{MEASURES[measure]}</th>
                <th>{quantity === 'reward' ? 'Expected reward' : 'Probability'}</th>
              </tr>
            </thead>
            <tbody>
              {points.map(({ at, briefAt, brief }) => (
                <tr key={at}>
                  <td className="mono">{briefAt}</td>
                  <td className="mono">{brief}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </div>
      </div>
      <div className="toolbar foot small">
        <Checkbox checked={scale === 'log'} onChange={(isLog) => setScale(isLog ? 'log' : 'linear')}>
          Log scale
        </Checkbox>
        <ChartExports name="timeline" csv={() => timelineCsv(title, timeline)} charts={charts} />
      </div>
    </>
  );
}
