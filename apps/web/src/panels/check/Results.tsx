import './check.css';
import { useEffect, useRef } from 'react';
import { useOutline } from '../../stores/outline-store.ts';
import { isRunning, useIsStale, useRun } from '../../stores/run-store.ts';
import { FaultList } from '../../widgets/FaultList.tsx';
import { PartialOffer } from './PartialOffer.tsx';
import { ResultRow } from './ResultRow.tsx';
import { useRows } from './rows.ts';

function useStatus(): string {
  const isStale = useIsStale();
  const isFaulty = useOutline(({ outline }) => outline?.isFaulty);
  return useRun((state) => {
    const { attempt, run } = state;
    if (isRunning(state)) {
      return attempt?.isCancelled ? 'Cancelling…' : attempt?.hasStarted ? 'Checking…' : 'Preparing…';
    }
    if (isFaulty) return 'The text has errors';
    if (attempt?.end?.isTooLarge && (!run || isStale)) return 'Large model: press Check';
    if (attempt?.end?.faults.length) return 'Not checked';
    if (attempt?.isCancelled) return 'Cancelled';
    if (!run || isStale) return '';
    return run.replies.includes(undefined) ? 'Partly checked' : 'Up to date';
  });
}

export function Results() {
  const rows = useRows();
  const faults = useRun(({ attempt }) => attempt?.end?.faults) ?? [];
  const only = useRun(({ attempt }) => attempt?.only);
  const warnings = useRun(({ run }) => run?.warnings) ?? [];
  const hasRun = useRun(({ run }) => run !== undefined);
  const isStale = useIsStale();
  const status = useStatus();
  const list = useRef<HTMLDivElement>(null);
  const hasFaults = faults.length > 0;
  useEffect(() => {
    if (hasFaults) list.current?.scrollTo({ top: 0 });
  }, [hasFaults]);
  return (
    <section className="results" aria-label="Results" data-stale={isStale}>
      <div className="row">
        <h2>Results</h2>
        {isStale && <span className="badge caution">Stale</span>}
        <span className="muted small push" role="status">
          {status}
        </span>
      </div>
      <div ref={list} className="scroll" tabIndex={rows.length === 0 ? 0 : undefined}>
        {hasFaults && (
          <div className="remarks">
            <FaultList faults={faults} />
            <PartialOffer faults={faults} only={only} />
          </div>
        )}
        <ul>
          {rows.map((row, index) => (
            <ResultRow key={index} row={row} index={index} hasOthers={rows.length > 1} />
          ))}
        </ul>
        {hasRun && rows.length === 0 && (
          <p className="remarks muted">
            Write a property, such as <code>P=? [ F x=1 ]</code>, to get a result.
          </p>
        )}
        {warnings.length > 0 && (
          <div className="remarks">
            <FaultList faults={warnings} />
          </div>
        )}
      </div>
    </section>
  );
}
