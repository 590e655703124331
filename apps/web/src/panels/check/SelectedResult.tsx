import './check.css';
import { useOutline } from '../../stores/outline-store.ts';
import { useIsStale, useRun } from '../../stores/run-store.ts';
import { useView } from '../../stores/view-store.ts';
import { Value } from '../../widgets/Value.tsx';
import { faultsIn, useRows } from './rows.ts';

/** The selected property and its value in one line, for where there is no list of results and no editor. */
export function SelectedResult() {
  const row = useRows().at(useView(({ property }) => property));
  const isStale = useIsStale();
  const ofText = useOutline(({ outline }) => (outline?.isFaulty ? outline.diagnostics : undefined));
  const ofRun = useRun(({ attempt }) => attempt?.end?.faults) ?? [];
  const fault = [...(ofText ?? []), ...ofRun, ...faultsIn(row?.reply)].find(
    ({ severity }) => severity === 'error',
  );
  return (
    <div className="row selected-result" role="status">
      <code>{row?.text}</code>
      {fault ? (
        <span className="error small">{fault.message}</span>
      ) : (
        <span className="push">
          {isStale && <span className="badge caution">Stale</span>}{' '}
          {row?.reply ? (
            <Value reply={row.reply} hasDigits />
          ) : (
            <span className="muted small">{row?.standing}</span>
          )}
        </span>
      )}
    </div>
  );
}
