import '../../charts/charts.css';
import { useRef, useState } from 'react';
import { positionOf, type Scale } from '../../charts/band.ts';
import { BandPlot } from '../../charts/BandPlot.tsx';
import { ChartExports } from '../../charts/ChartExports.tsx';
import type { Advice } from '../../compute/check/answer.ts';
import type { Timeline } from '../../compute/timeline/timeline.ts';
import { Checkbox } from '../../controls/Checkbox.tsx';
import type { AskFurther } from '../../stores/use-further-run.ts';
import { FurtherRun } from '../../widgets/FurtherRun.tsx';
import { bandOf, ticksOf, timelineCsv } from './curve.ts';

const MEASURES = { time: 'Time', steps: 'Steps', reward: 'Reward' };

const askTimeline: AskFurther<Timeline | Advice> = (api, request, companion) =>
  api.timeline(request, companion);

export default function TimelineView() {
  const [scale, setScale] = useState<Scale>('linear');
  return (
    <FurtherRun<Timeline> noun="timeline" ask={askTimeline}>
      {(timeline) => <Curve title={timeline.title} timeline={timeline} scale={scale} setScale={setScale} />}
    </FurtherRun>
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
