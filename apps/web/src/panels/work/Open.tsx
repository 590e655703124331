import { useRef, useState } from 'react';
import { download } from '../../controls/download.ts';
import { Entry } from '../../controls/Entry.tsx';
import { NEW_MODEL } from '../../examples/new-model.ts';
import { openFiles } from '../../stores/opening.ts';
import { deleteSaved, openWork, shelf, useWork } from '../../stores/work-store.ts';

export function Open({ close }: { close: () => void }) {
  const picker = useRef<HTMLInputElement>(null);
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
      </div>
      <p className="muted">
        Choose a model, a file of properties, or both: PRISM, JANI, UMB, DRN, or a .tra file with its parts.
        You can also drop them on the page.
      </p>
      <h3>Your work</h3>
      <SavedWork close={close} />
    </>
  );
}

function SavedWork({ close }: { close: () => void }) {
  const [{ saved, unreadable }, setRecords] = useState(() => shelf.list());
  const present = useWork(({ claim }) => claim?.id);
  if (saved.length + unreadable.length === 0) {
    return <p className="muted">Whatever you edit is saved in this browser, and listed here.</p>;
  }
  const deleteButton = (id: string, title: string) => (
    <button
      className="quiet"
      aria-label={`Delete ${title}`}
      onClick={() => {
        if (!confirm(`Delete “${title}” for good?`)) return;
        deleteSaved(id);
        setRecords(shelf.list());
      }}
    >
      Delete
    </button>
  );
  return (
    <ul aria-label="Your work">
      {saved.map((record) => {
        const time = new Date(record.savedAt).toLocaleString(undefined, {
          dateStyle: 'medium',
          timeStyle: 'short',
        });
        return (
          <Entry
            key={record.id}
            title={record.work.title || 'Untitled'}
            summary={record.id === present ? `${time}, open now` : time}
            open={() => openWork(record.work, record) && close()}
          >
            {deleteButton(record.id, record.work.title)}
          </Entry>
        );
      })}
      {unreadable.map(({ id, cause, json }) => (
        <Entry
          key={id}
          title="Download an unreadable work"
          summary={`It cannot be opened: ${cause}.`}
          open={() => download(`pincer-work-${id}.json`, json)}
        >
          {deleteButton(id, 'the unreadable work')}
        </Entry>
      ))}
    </ul>
  );
}
