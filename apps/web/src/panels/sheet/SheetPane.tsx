import { useEffect, useRef } from 'react';
import { addStep } from '../../stores/authoring.ts';
import { usePosition } from '../../stores/position-store.ts';
import { judgementIn, useProgress } from '../../stores/progress-store.ts';
import { closeSheet, startAuthoring, type OpenSheet } from '../../stores/sheet-store.ts';
import { Blocks } from './Blocks.tsx';

/** Scrolls the sheet, and never the page as `scrollIntoView` would on a phone. */
function revealCurrent(pane: HTMLElement): void {
  const current = pane.querySelector('[aria-current=step], [data-current=true]');
  if (!current) return;
  const [inner, outer] = [current.getBoundingClientRect(), pane.getBoundingClientRect()];
  if (inner.bottom < outer.top || inner.top > outer.bottom)
    pane.scrollTop += inner.top - outer.top - outer.height / 4;
}

export default function SheetPane({ open: { sheet, isAuthored } }: { open: OpenSheet }) {
  const { exercises, diagnostics } = sheet;
  const right = useProgress(
    ({ progress }) =>
      exercises.filter((exercise) => judgementIn(progress, exercise)?.mark === 'right').length,
  );
  const { step, exercise } = usePosition();
  const pane = useRef<HTMLDivElement>(null);
  // The first step opens with the sheet, whose start is what to read first.
  useEffect(() => {
    if (pane.current && step !== 0) revealCurrent(pane.current);
  }, [step, exercise]);
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return (
    <section className="sheet" aria-label="Sheet">
      <div className="row sheet-bar">
        {exercises.length > 0 && (
          <span className={right === exercises.length ? 'badge good' : 'badge'}>
            {right} of {exercises.length} right
          </span>
        )}
        <span className="push" />
        {isAuthored && (
          <button
            className="quiet desk-only"
            title="Add the workbench as it stands"
            onClick={() => void addStep()}
          >
            Add as a step
          </button>
        )}
        <button className="quiet desk-only" aria-label="Edit the sheet" onClick={startAuthoring}>
          Edit
        </button>
        <button className="quiet" aria-label="Close the sheet" onClick={closeSheet}>
          Close
        </button>
      </div>
      <div ref={pane} className="scroll" tabIndex={0} role="group" aria-label="Text of the sheet">
        {errors.length > 0 && (
          <p className="broken small" role="alert">
            This sheet has a fault in line {errors[0].at.line}: {errors[0].message}
            {errors.length > 1 && ` (and ${errors.length - 1} more, which Edit lists)`}
          </p>
        )}
        <Blocks sheet={sheet} />
      </div>
    </section>
  );
}
