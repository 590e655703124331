import './check.css';
import { useOutline } from '../../stores/outline-store.ts';
import { isRunning, useIsStale, useRun, type Run } from '../../stores/run-store.ts';
import { useView } from '../../stores/view-store.ts';
import { FaultList } from '../../widgets/FaultList.tsx';
import { Value } from '../../widgets/Value.tsx';
import { AnswerDetails } from './AnswerDetails.tsx';

function useStatus(): string {
  const isStale = useIsStale();
  const isFaulty = useOutline(({ outline }) => outline?.isFaulty);
  return useRun((state) => {
    const { attempt, run } = state;
    if (isRunning(state)) {
      return attempt?.isCancelled ? 'Cancelling…' : attempt?.hasStarted ? 'Checking…' : 'Preparing…';
    }
    if (isFaulty) return 'The text has errors';
    if (attempt?.end?.isTooLarge) return 'Large model: press Check';
    if (attempt?.end?.faults.length) return 'Not checked';
    if (attempt?.isCancelled) return 'Cancelled';
    return run && !isStale ? 'Up to date' : '';
  });
}

export function Results() {
  const run = useRun((state) => state.run);
  const faults = useRun(({ attempt }) => attempt?.end?.faults);
  const running = useRun(isRunning);
  const selected = useView(({ property }) => property);
  const isStale = useIsStale();
  const status = useStatus();
  return (
    <section className="panel results" aria-label="Results" data-stale={isStale}>
      <div className="results-list">
        <div className="row">
          <h2>Results</h2>
          {isStale && <span className="badge caution">Stale</span>}
          <span className="muted small push" role="status">
            {status}
          </span>
        </div>
        <ul className="scroll">
          {run?.properties.map(({ name, text }, index) => (
            <li key={index}>
              <button
                title={text}
                aria-pressed={index === selected}
                onClick={() => useView.setState({ property: index })}
              >
                <span className="name">{name}</span>
                {index < run.replies.length ? (
                  <Value reply={run.replies[index]} />
                ) : (
                  <span className="muted small">
                    {!running ? 'not checked' : index === run.replies.length ? 'running' : 'waiting'}
                  </span>
                )}
              </button>
            </li>
          ))}
        </ul>
      </div>
      <div className="scroll results-details" role="group" aria-label="Details of the result" tabIndex={0}>
        {faults?.length ? <FaultList faults={faults} /> : run && <Details run={run} property={selected} />}
      </div>
    </section>
  );
}

function Details({ run, property }: { run: Run; property: number }) {
  const reply = run.replies.at(property);
  const { activity, properties, replies, warnings } = run;
  if (properties.length === 0) {
    return (
      <p className="muted">
        Write a property, such as <code>P=? [ F x=1 ]</code>, to get a result.
      </p>
    );
  }
  return (
    <>
      {activity && (
        <p className="activity" data-testid="activity">
          <strong>{properties.at(replies.length)?.name}</strong>: {activity.text}
          {activity.bounds && (
            <>
              <br />
              Initial state: <span className="mono">{activity.bounds}</span>
            </>
          )}
        </p>
      )}
      {reply && 'answer' in reply && <AnswerDetails answer={reply.answer} property={property} />}
      <FaultList faults={[...(reply && 'faults' in reply ? reply.faults : []), ...warnings]} />
    </>
  );
}
