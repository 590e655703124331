import { useCallback, useRef } from 'react';
import { download } from '../controls/download.ts';
import { Split } from '../controls/Split.tsx';
import { SheetSource, type SheetCursor } from '../panels/editor/SheetSource.tsx';
import { Blocks } from '../panels/sheet/Blocks.tsx';
import { Findings } from '../panels/sheet/Findings.tsx';
import { addStep, auditSheet } from '../stores/authoring.ts';
import { useScreen } from '../stores/screen-store.ts';
import { editSheet, type OpenSheet } from '../stores/sheet-store.ts';
import { LONGEST_NAME } from '../work/work.ts';

/** Brings the block that holds a line of the text into view. */
function revealLine(preview: HTMLElement, line: number): void {
  const blocks = [...preview.querySelectorAll<HTMLElement>('[data-line]')];
  const inner = blocks.findLast(({ dataset }) => Number(dataset.line) <= line)?.getBoundingClientRect();
  const outer = preview.getBoundingClientRect();
  if (!inner) preview.scrollTop = 0;
  else if (inner.bottom < outer.top + outer.height / 8 || inner.top > outer.bottom - outer.height / 4)
    preview.scrollTop += inner.top - outer.top - outer.height / 4;
}

export default function SheetEditor({ open: { file, sheet, claim, isUnsaved } }: { open: OpenSheet }) {
  const cursor = useRef<SheetCursor>(null);
  const preview = useRef<HTMLDivElement>(null);
  const isStacked = useScreen((screen) => screen.isStacked);
  const onLine = useCallback(
    (line: number) => void (preview.current && revealLine(preview.current, line)),
    [],
  );
  return (
    <div className="workbench sheet-editor">
      <Split
        name="writing"
        label="Width of the sheet’s text"
        orientation={isStacked ? 'vertical' : 'horizontal'}
        share={55}
        least={['12rem', '12rem']}
      >
        <section className="sheet" aria-label="Text of the sheet">
          <div className="row sheet-bar">
            <input
              aria-label="File name of the sheet"
              size={14}
              maxLength={LONGEST_NAME}
              key={file.name}
              defaultValue={file.name}
              onBlur={({ target: { value } }) => value && value !== file.name && editSheet({ name: value })}
            />
            <span className="muted small">{isUnsaved ? 'Not saved' : claim ? 'Saved' : ''}</span>
            <button className="quiet push" onClick={() => void addStep()}>
              Add the workbench as a step
            </button>
            <button className="quiet" onClick={() => void auditSheet()}>
              Check the solutions
            </button>
            <button
              className="quiet"
              aria-label="Download the sheet"
              onClick={() => download(file.name, file.text)}
            >
              Download
            </button>
          </div>
          <SheetSource ref={cursor} onLine={onLine} />
          <Findings sheet={sheet} goToLine={(line) => cursor.current?.goToLine(line)} />
        </section>
        <div ref={preview} className="scroll" role="region" aria-label="Preview" tabIndex={0}>
          <Blocks sheet={sheet} />
        </div>
      </Split>
    </div>
  );
}
