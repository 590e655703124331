import type { Sheet } from '@pincer/sheet';
import { handInText, SHEET_LIMITS } from '@pincer/sheet/write';
import type { SubmitEvent } from 'react';
import { download } from '../../controls/download.ts';
import { setStudent, useProgress } from '../../stores/progress-store.ts';

export function HandIn({ sheet }: { sheet: Sheet }) {
  const { student, exercises } = useProgress(({ progress }) => progress);
  const answers = new Map(
    exercises.flatMap(({ name, answer = '' }) =>
      typeof answer === 'string' && !answer.trim() ? [] : [[name, answer]],
    ),
  );
  const answered = sheet.exercises.filter(({ name }) => answers.has(name)).length;
  const submit = (event: SubmitEvent): void => {
    event.preventDefault();
    const stem = `${sheet.name.replace(/\.[^.]*$/, '')} ${student}`.trim().replace(/[^\p{L}\p{N}]+/gu, '-');
    download(`${stem}.hand-in.json`, handInText(sheet, student.trim(), answers));
  };
  return (
    <form className="hand-in" aria-label="Hand in" onSubmit={submit}>
      <h3>Hand in</h3>
      <p className="muted small">
        You have answered {answered} of {sheet.exercises.length}. Your answers are saved in this browser, and
        nothing is uploaded. The file also restores them when you open it here or elsewhere.
      </p>
      <label className="field">
        Name
        <input
          required
          autoComplete="name"
          maxLength={SHEET_LIMITS.nameCharacters}
          value={student}
          onChange={({ target }) => setStudent(target.value)}
        />
      </label>
      <button>Download the hand-in</button>
    </form>
  );
}
