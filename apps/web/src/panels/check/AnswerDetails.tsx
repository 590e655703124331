import type { SolvingStep, Status } from '@pincer/checker';
import { useState, type ReactNode } from 'react';
import type { Answer } from '../../compute/check/answer.ts';
import { download } from '../../controls/download.ts';
import { notify } from '../../stores/notices.ts';
import { useIsStale, useRun } from '../../stores/run-store.ts';
import { useView } from '../../stores/view-store.ts';
import { counted, exactText, intervalText, rationalOf } from '../../text/format.ts';
import { ENGINE_NAMES, wayName } from '../../text/naming.ts';
import { messageOf } from '../../workers/handle.ts';
import { runWorker } from '../../workers/workers.ts';

const LONGEST_FRACTION = 120;

const STATUSES: Readonly<Record<Status, string>> = {
  converged: 'Converged',
  decided: 'Decided',
  exact: 'Solved exactly',
  stalled: 'Stalled',
  timeout: 'Out of time',
  cancelled: 'Cancelled',
};

const STEPS: Readonly<Record<SolvingStep, string>> = {
  graph: 'graph analysis',
  iteration: 'iteration',
  elimination: 'elimination',
  exact: 'exact arithmetic',
};

async function downloadStrategy(property: number): Promise<void> {
  try {
    const file = await runWorker.call((api) => api.strategyFile(property));
    if (!file) throw new Error('the run is no longer held; press Check');
    download('strategy.json', file);
  } catch (error) {
    notify(`The strategy cannot be exported: ${messageOf(error)}.`);
  }
}

interface Props {
  readonly answer: Answer;
  readonly property: number;
  /** Further buttons. */
  readonly children: ReactNode;
}

export function AnswerDetails({ answer, property, children }: Props) {
  const { result, brief, headline, way, noStrategy, isCertifiable } = answer;
  const { sound, exact, status, strategy, steps, printed } = result;
  const [isOpen, setIsOpen] = useState(false);
  const isStale = useIsStale();
  const wasCutShort = useRun(({ run }) => run?.isQuick && status === 'timeout');
  const reason = wasCutShort ? 'checks made as you type stop early; press Check to go on' : result.reason;
  const seconds = Object.values(result.seconds).reduce((sum, part) => sum + part);
  return (
    <>
      {result.verdict && brief && exact && exact !== result.lower && (
        <p className="small">The value is {headline}</p>
      )}
      {brief && (
        <p className="small">
          {sound && result.lower === result.upper && 'The value is '}
          <span className="interval" data-testid="interval">
            {intervalText(result, sound)}
          </span>
        </p>
      )}
      <div className="row">
        {!sound ? (
          <strong className="unsafe">⚠ Not guaranteed: it may miss the true value</strong>
        ) : isStale ? (
          <strong className="muted">Holds for the earlier version only</strong>
        ) : (
          <strong className="guaranteed" title={brief && 'The interval contains the true value'}>
            ✓ Guaranteed{exact && !result.verdict && ', exact'}
          </strong>
        )}
        <span className="push">
          {isCertifiable && (
            <button className="quiet small" onClick={() => useView.setState({ view: 'proof' })}>
              Certify
            </button>
          )}
          <button className="quiet small" aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
            More
          </button>
          {children}
        </span>
      </div>
      {reason && <p className="small">Why: {reason}.</p>}
      {printed && (
        <p className="small">
          It lists {counted(printed.length, 'state')}.{' '}
          <button className="quiet" onClick={() => useView.setState({ view: 'table' })}>
            Show the table
          </button>
        </p>
      )}
      <dl className="facts small" hidden={!isOpen}>
        {brief && exact && exact !== result.lower && (
          <>
            <dt>Exact</dt>
            <dd className="mono">
              {exact.length > LONGEST_FRACTION ? (
                <button className="quiet" onClick={() => download('exact-value.txt', `${exact}\n`)}>
                  Download the fraction ({counted(exact.length, 'character')})
                </button>
              ) : (
                exactText(rationalOf(exact), LONGEST_FRACTION)
              )}
            </dd>
          </>
        )}
        <dt>Run</dt>
        <dd>
          {STATUSES[status]}, by {wayName(way)} on {result.engine === 'native' && 'the '}
          {ENGINE_NAMES[result.engine]}
        </dd>
        {steps.length > 0 && (
          <>
            <dt>Steps</dt>
            <dd>{steps.map((step) => STEPS[step]).join(' → ')}</dd>
          </>
        )}
        <dt>Work</dt>
        <dd>
          {counted(result.states, 'state')}, {counted(result.branches, 'branch', 'branches')},{' '}
          {counted(result.sweeps, 'sweep')}, {seconds.toFixed(2)} s
        </dd>
        {(strategy ?? noStrategy) && <dt>Strategy</dt>}
        {noStrategy && <dd>None: {noStrategy}</dd>}
        {strategy && (
          <dd>
            achieves <span className="mono">{intervalText(strategy, true)}</span>{' '}
            <button
              className="quiet"
              aria-label="Export the strategy"
              onClick={() => void downloadStrategy(property)}
            >
              Export
            </button>
          </dd>
        )}
      </dl>
    </>
  );
}
