import { useRef } from 'react';
import { NEW_MODEL } from '../../examples/new-model.ts';
import { startNewSheet } from '../../stores/authoring.ts';
import { openFiles, startSheet } from '../../stores/opening.ts';
import { deleteSavedSheet, sheetShelf, useSheet } from '../../stores/sheet-store.ts';
import { deleteSaved, openWork, shelf, useWork } from '../../stores/work-store.ts';
import { SavedList } from './SavedList.tsx';

export function Open({ close }: { close: () => void }) {
  const picker = useRef<HTMLInputElement>(null);
  const work = useWork(({ claim }) => claim?.id);
  const sheet = useSheet(({ open }) => open?.claim?.id);
  return (
    <>
      <div className="row">
        <button className="primary" onClick={() => picker.current?.click()}>
          Choose files…
        </button>
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          onChange={({ target }) => {
            void openFiles([...(target.files ?? [])]);
            close();
          }}
        />
        <button onClick={() => openWork(NEW_MODEL) && close()}>New model</button>
        <button onClick={() => void startNewSheet().then(close)}>New sheet</button>
      </div>
      <p className="muted">
        Choose a model, a file of properties, or both: PRISM, JANI, UMB, DRN, or a .tra file with its parts.
        Or choose a sheet, or a hand-in to restore your answers. You can also drop them on the page.
      </p>
      <SavedList
        label="Your sheets"
        noun="sheet"
        shelf={sheetShelf}
        present={sheet}
        open={({ id }) => void startSheet({ id }).then(close)}
        remove={deleteSavedSheet}
      />
      <SavedList
        label="Your work"
        noun="work"
        shelf={shelf}
        present={work}
        open={(record) => openWork(record.work, record) && close()}
        remove={deleteSaved}
        whenEmpty="Whatever you edit is saved in this browser, and listed here."
      />
    </>
  );
}
