import type { ReactNode } from 'react';
import type { Fault } from '../compute/check/answer.ts';
import { markInEditor } from '../stores/view-store.ts';
import { useWork } from '../stores/work-store.ts';
import { PathActions } from './PathActions.tsx';

interface Props {
  readonly faults: readonly Fault[];
  /** What follows the message of a fault. */
  readonly children?: (index: number) => ReactNode;
}

/** Errors and warnings, each with its place. A place in one of the editors leads there. */
export function FaultList({ faults, children }: Props) {
  const model = useWork(({ work }) => work.model.name);
  const properties = useWork(({ work }) => work.properties.name);
  return (
    <ul className="faults">
      {faults.map(({ severity, message, at, path }, index) => (
        <li key={index} className={severity}>
          <strong>{severity === 'error' ? 'Error' : 'Warning'}</strong>{' '}
          {at && (at.file === model || at.file === properties) && (
            <button className="quiet" onClick={() => markInEditor([at])}>
              {at.file}:{at.line}:{at.column}
            </button>
          )}{' '}
          {message}
          {path && (
            <div className="row small">
              <PathActions trace={path} hasGraph={severity === 'warning'} />
            </div>
          )}
          {children?.(index)}
        </li>
      ))}
    </ul>
  );
}
