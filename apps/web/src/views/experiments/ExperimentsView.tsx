import '../../charts/charts.css';
import './experiments.css';
import { useMemo, useRef, useState } from 'react';
import type { Scales } from '../../charts/band.ts';
import { ChartExports } from '../../charts/ChartExports.tsx';
import { Checkbox } from '../../controls/Checkbox.tsx';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { Select } from '../../controls/Select.tsx';
import {
  startExperiment,
  stopExperiment,
  useExperiment,
  type Experiment,
} from '../../stores/experiment-store.ts';
import { useOutline } from '../../stores/outline-store.ts';
import { useView } from '../../stores/view-store.ts';
import { useWork } from '../../stores/work-store.ts';
import { ENGINE_NAMES, isSoundWay } from '../../text/naming.ts';
import { ConstantFields } from '../../widgets/Constants.tsx';
import { FaultList } from '../../widgets/FaultList.tsx';
import { Value } from '../../widgets/Value.tsx';
import { sameQuestion, textFor } from '../../work/work.ts';
import { BandChart } from './BandChart.tsx';
import { axesOf, experimentCsv } from './bands.ts';

const MOST_ROWS = 200;

export default function ExperimentsView() {
  const outline = useOutline((state) => state.outline);
  const constants = useWork(({ work }) => work.constants);
  const { experiment } = useExperiment();
  const selected = useView((view) => view.property);
  if (!outline?.openConstants.length || outline.properties.length === 0) {
    return (
      <Placeholder>
        <p>
          An experiment checks a property over a range of constants. It needs a property, and a constant that
          is left open, such as <code>const int N;</code>
        </p>
      </Placeholder>
    );
  }
  const property = selected < outline.properties.length ? selected : 0;
  return (
    <>
      <div className="toolbar" role="group" aria-label="Ranges">
        <ConstantFields
          kind="ranges"
          placeholder={({ name }) => `stays ${textFor(constants, name) || 'unset'}`}
        />
      </div>
      <div className="toolbar experiment-bar">
        <Select
          label="Property"
          options={outline.properties.map(({ name }, value) => ({ value, text: name }))}
          selected={property}
          onChange={(value) => useView.setState({ property: value })}
        />
        <span className="muted small">Write a range as 1:10, or as 0:0.1:1 with a step.</span>
        <button
          className="primary push"
          onClick={() =>
            experiment?.isRunning
              ? stopExperiment()
              : void startExperiment(property, outline.properties[property].name)
          }
        >
          {experiment?.isRunning ? 'Stop' : 'Run experiment'}
        </button>
      </div>
      {experiment?.error && <Placeholder>{experiment.error}</Placeholder>}
      {!experiment && <Placeholder>The results are drawn here as they arrive.</Placeholder>}
      {experiment && !experiment.error && <Findings experiment={experiment} />}
    </>
  );
}

function Findings({ experiment }: { experiment: Experiment }) {
  const { measurements, total, property, work, isRunning } = experiment;
  const charts = useRef<HTMLDivElement>(null);
  const isStale = useWork((state) => !sameQuestion(state.work, work));
  const [chosen, setChosen] = useState<string>();
  const axes = useMemo(() => axesOf(measurements), [measurements]);
  const axis = axes.find((name) => name === chosen) ?? axes.at(0);
  const [scales, setScales] = useState<Scales>({ x: 'linear', y: 'linear' });
  const swept = Object.keys(measurements.at(0)?.at ?? {});
  const engines = new Set(
    measurements.flatMap(({ reply }) =>
      'answer' in reply ? [ENGINE_NAMES[reply.answer.result.engine]] : [],
    ),
  );
  const caption = isSoundWay(work.settings)
    ? property
    : `${property}: ⚠ not guaranteed, by ordinary rounding`;
  return (
    <>
      <div className="findings">
        <div ref={charts} className="charts">
          {axis !== undefined && <BandChart {...{ caption, axis, measurements, scales }} />}
        </div>
        <div className="scroll" role="group" aria-label="Measurements" tabIndex={0}>
          <table className="data">
            <thead>
              <tr>
                {swept.map((name) => (
                  <th key={name}>{name}</th>
                ))}
                <th>Result</th>
              </tr>
            </thead>
            <tbody>
              {measurements.slice(0, MOST_ROWS).map(({ at, reply }, index) => (
                <tr key={index}>
                  {swept.map((name) => (
                    <td key={name} className="mono">
                      {at[name]}
                    </td>
                  ))}
                  <td>{'faults' in reply ? <FaultList faults={reply.faults} /> : <Value reply={reply} />}</td>
                </tr>
              ))}
            </tbody>
          </table>
          {measurements.length > MOST_ROWS && <p className="muted small">The CSV file has all the rows.</p>}
        </div>
      </div>
      <div className="toolbar foot small experiment-foot">
        <span className="muted" data-testid="experiment-progress">
          {isRunning ? 'Running' : experiment.wasStopped ? 'Stopped' : 'Done'}: {measurements.length} of{' '}
          {total}
          {engines.size > 0 && ` (${[...engines].join(', then ')})`}
        </span>
        {isStale && <span className="badge caution">Stale: for an earlier version</span>}
        {axes.length > 1 && (
          <Select
            label="Along"
            options={axes.map((value) => ({ value, text: value }))}
            selected={axes.indexOf(axis ?? '')}
            onChange={setChosen}
          />
        )}
        {axis !== undefined && (
          <div className="row" role="group" aria-label="Log scale">
            Log scale
            {(['y', 'x'] as const).map((side) => (
              <Checkbox
                key={side}
                checked={scales[side] === 'log'}
                onChange={(isLog) => setScales({ ...scales, [side]: isLog ? 'log' : 'linear' })}
              >
                {side === 'y' ? 'result' : axis}
              </Checkbox>
            ))}
          </div>
        )}
        <ChartExports name="experiment" csv={() => experimentCsv(property, measurements)} charts={charts} />
      </div>
    </>
  );
}
