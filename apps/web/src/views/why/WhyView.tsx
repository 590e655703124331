import './why.css';
import type { Odds, Witness } from '@pincer/checker';
import type { Trace } from '@pincer/language';
import { Interval } from '@pincer/numeric';
import { useState } from 'react';
import type { Advice } from '../../compute/check/answer.ts';
import type { AskFurther } from '../../stores/use-further-run.ts';
import { assignmentsText, counted, rationalOf, weightText } from '../../text/format.ts';
import { FurtherRun } from '../../widgets/FurtherRun.tsx';
import { PathActions } from '../../widgets/PathActions.tsx';

const LONGEST_ODDS = 14;
const MOST_ROWS = 1000;

const askWitness: AskFurther<Witness | Advice> = (api, request, companion) => api.witness(request, companion);

export default function WhyView() {
  return (
    <FurtherRun<Witness> noun="witness" ask={askWitness}>
      {(witness) => <Paths key={witness.title} witness={witness} />}
    </FurtherRun>
  );
}

function oddsText({ lower, upper, exact }: Odds): string {
  return weightText(Interval.between(rationalOf(exact ?? lower), rationalOf(exact ?? upper)), LONGEST_ODDS);
}

function Paths({ witness: { summary, paths } }: { witness: Witness }) {
  const [selected, setSelected] = useState(0);
  const path = paths.at(selected) ?? paths[0];
  return (
    <>
      <p className="toolbar" role="status">
        {summary[0].toUpperCase() + summary.slice(1)}.
      </p>
      <div className="why">
        {path.probability && (
          <div className="scroll paths" role="group" aria-label="Paths">
            <table className="data">
              <thead>
                <tr>
                  <th>Path</th>
                  <th>Probability</th>
                  <th>Sum</th>
                </tr>
              </thead>
              <tbody>
                {paths.map(({ probability, sum, visits, omitted = 0 }, index) => (
                  <tr key={index} data-selected={paths[index] === path}>
                    <td>
                      <button
                        className="quiet"
                        aria-pressed={paths[index] === path}
                        onClick={() => setSelected(index)}
                      >
                        {index + 1}: {counted(omitted + visits.length - 1, 'step')}
                      </button>
                    </td>
                    <td className="mono">{probability && oddsText(probability)}</td>
                    <td className="mono">{sum && oddsText(sum)}</td>
                  </tr>
                ))}
              </tbody>
            </table>
          </div>
        )}
        <Visits trace={path} />
      </div>
      <div className="toolbar foot small">
        <PathActions trace={path} />
      </div>
    </>
  );
}

function Visits({ trace: { visits, loop, omitted = 0 } }: { trace: Trace }) {
  const first = Math.max(visits.length - MOST_ROWS, 0);
  return (
    <div className="scroll" role="group" aria-label="Steps" tabIndex={0}>
      <table className="data">
        <thead>
          <tr>
            <th>Step</th>
            <th>State</th>
            <th>Left by</th>
          </tr>
        </thead>
        <tbody>
          {visits.slice(first).map(({ state, action, lines }, row) => (
            <tr key={row} data-repeats={loop !== undefined && first + row >= loop}>
              <th scope="row">{omitted + first + row}</th>
              <td className="mono">{assignmentsText(state)}</td>
              <td>
                {action ||
                  (lines && (lines.length > 0 ? `line ${[...new Set(lines)].join(', ')}` : 'deadlock'))}
              </td>
            </tr>
          ))}
          {loop !== undefined && (
            <tr data-repeats>
              <td colSpan={3}>↺ Back to step {omitted + loop}, and so on for ever</td>
            </tr>
          )}
        </tbody>
      </table>
    </div>
  );
}
