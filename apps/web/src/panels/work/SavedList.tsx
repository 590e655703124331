import { useState } from 'react';
import { download } from '../../controls/download.ts';
import { Entry } from '../../controls/Entry.tsx';
import type { Saved, Shelf } from '../../work/shelf.ts';

interface Props<T> {
  readonly label: string;
  /** What one record is called. */
  readonly noun: string;
  readonly shelf: Shelf<T>;
  /** The id of the one that is open. */
  readonly present?: string;
  readonly open: (record: Saved<T>) => void;
  readonly remove: (id: string) => void;
  /** Without it, an empty list is left out. */
  readonly whenEmpty?: string;
}

export function SavedList<T extends { title: string }>(props: Props<T>) {
  const { label, noun, shelf, present, open, remove, whenEmpty } = props;
  const [{ saved, unreadable }, setRecords] = useState(() => shelf.list());
  const isEmpty = saved.length + unreadable.length === 0;
  if (isEmpty && !whenEmpty) return null;
  const deleteButton = (id: string, title: string) => (
    <button
      className="quiet"
      aria-label={`Delete ${title}`}
      onClick={() => {
        if (!confirm(`Delete “${title}” for good?`)) return;
        remove(id);
        setRecords(shelf.list());
      }}
    >
      Delete
    </button>
  );
  const list = (
    <ul aria-label={label}>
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
            open={() => open(record)}
          >
            {deleteButton(record.id, record.work.title)}
          </Entry>
        );
      })}
      {unreadable.map(({ id, cause, json }) => (
        <Entry
          key={id}
          title={`Download an unreadable ${noun}`}
          summary={`It cannot be opened: ${cause}.`}
          open={() => download(`pincer-${noun}-${id}.json`, json)}
        >
          {deleteButton(id, `the unreadable ${noun}`)}
        </Entry>
      ))}
    </ul>
  );
  return (
    <>
      <h3>{label}</h3>
      {isEmpty ? <p className="muted">{whenEmpty}</p> : list}
    </>
  );
}
