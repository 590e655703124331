import type { Sheet } from '@pincer/sheet';
import { useAudit } from '../../stores/authoring.ts';
import { Marking } from './Marking.tsx';

interface Props {
  readonly sheet: Sheet;
  readonly goToLine: (line: number) => void;
}

/** The faults of a sheet, and what became of its solutions. */
export function Findings({ sheet, goToLine }: Props) {
  const audits = useAudit((audit) => (audit.sheet === sheet ? audit.audits : undefined));
  if (sheet.diagnostics.length === 0 && !audits) return null;
  const link = (line: number, text = `Line ${line}`) => (
    <button className="quiet" onClick={() => goToLine(line)}>
      {text}
    </button>
  );
  return (
    <div className="scroll sheet-findings" role="group" aria-label="Findings" tabIndex={0}>
      <ul className="faults">
        {sheet.diagnostics.map(({ severity, message, at }, index) => (
          <li key={index} className={severity}>
            <strong>{severity === 'error' ? 'Error' : 'Warning'}</strong> {link(at.line)} {message}
          </li>
        ))}
      </ul>
      {audits && sheet.exercises.length === 0 && <p className="muted small">This sheet has no exercises.</p>}
      <ul>
        {audits &&
          sheet.exercises.map(({ name, line }, index) => {
            const audit = audits.at(index);
            return (
              <li key={name} className="row small">
                {link(line, name)}
                {audit ? <Marking judgement={audit} /> : <span className="muted">Checking…</span>}
                <code>{audit?.solution}</code>
              </li>
            );
          })}
      </ul>
    </div>
  );
}
