import { editWork, useWork } from '../../stores/work-store.ts';
import { LONGEST_NAME } from '../../work/work.ts';

export function Title() {
  const title = useWork(({ work }) => work.title);
  const saving = useWork(({ claim, isUnsaved }) => (isUnsaved ? 'Not saved' : claim ? 'Saved' : ''));
  return (
    <div className="title">
      <input
        aria-label="Title of this work"
        value={title}
        maxLength={LONGEST_NAME}
        onChange={({ target }) => editWork({ title: target.value })}
      />
      <span className="muted small">{saving}</span>
    </div>
  );
}
