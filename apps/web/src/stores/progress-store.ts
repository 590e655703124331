import { DEFAULT_LIMITS } from '@pincer/grader/limits';
import type { Answer, Exercise, HandIn, Judgement } from '@pincer/sheet';
import { create } from 'zustand';
import { browserStore } from '../work/browser-storage.ts';
import { attemptAt, NO_PROGRESS, readProgress, withAttempt, writeProgress } from '../work/progress.ts';
import type { Attempt, Progress } from '../work/progress.ts';
import { messageOf, WorkerStopped } from '../workers/handle.ts';
import { gradingWorker } from '../workers/workers.ts';
import { notify } from './notices.ts';
import { useSheet } from './sheet-store.ts';

/** For a worker to start, before it is stopped by force. */
const GRACE_SECONDS = 15;

interface ProgressState {
  /** On the open sheet. */
  readonly progress: Progress;
  /** By the id of its sheet, progress that the browser refuses to store. */
  readonly unsaved: ReadonlyMap<string, Progress>;
  /** The exercises whose answers are being judged. */
  readonly judging: readonly string[];
}

export const useProgress = create<ProgressState>(() => ({
  progress: NO_PROGRESS,
  unsaved: new Map(),
  judging: [],
}));

const openId = (): string | undefined => useSheet.getState().open?.sheet.id;

function progressOn(sheet: string): Progress {
  try {
    return useProgress.getState().unsaved.get(sheet) ?? readProgress(browserStore, sheet);
  } catch (error) {
    notify(
      `Your saved answers to this sheet cannot be opened: ${messageOf(error)}. They are left as they are.`,
    );
    return NO_PROGRESS;
  }
}

function refresh(): void {
  const sheet = openId();
  useProgress.setState({ progress: sheet === undefined ? NO_PROGRESS : progressOn(sheet) });
}

useSheet.subscribe(({ open }, before) => open?.sheet.id !== before.open?.sheet.id && refresh());
addEventListener('storage', ({ key }) => key?.startsWith('pincer.progress.') && refresh());

/** Each change starts from what is stored, so two tabs keep each other's answers. */
function update(sheet: string | undefined, changed: (progress: Progress) => Progress): void {
  if (sheet === undefined) return;
  const progress = changed(progressOn(sheet));
  const unsaved = new Map(useProgress.getState().unsaved);
  try {
    // A record that cannot be read is not written over.
    readProgress(browserStore, sheet);
    writeProgress(browserStore, sheet, progress);
    unsaved.delete(sheet);
  } catch {
    unsaved.set(sheet, progress);
  }
  useProgress.setState({ unsaved, ...(sheet === openId() && { progress }) });
}

export function answerTo(name: string): Answer | undefined {
  return attemptAt(useProgress.getState().progress, name)?.answer;
}

/** The mark of the present answer, unless the exercise has changed since. */
export function judgementIn(progress: Progress, { name, edition }: Exercise): Attempt['judged'] {
  const judged = attemptAt(progress, name)?.judged;
  return judged?.edition === edition ? judged : undefined;
}

export function setAnswer(name: string, answer: Answer | undefined): void {
  update(openId(), (progress) => withAttempt(progress, name, { answer, judged: undefined }));
}

export function showHints(name: string, hints: number): void {
  update(openId(), (progress) => withAttempt(progress, name, { hints }));
}

export function setStudent(student: string): void {
  update(openId(), (progress) => ({ ...progress, student }));
}

const isSame = (one?: Answer, other?: Answer): boolean => JSON.stringify(one) === JSON.stringify(other);

/** Runs a job of the grading worker, which takes up to so many of the grader's deadlines. */
export async function graded<T extends Judgement>(
  deadlines: number,
  work: Parameters<typeof gradingWorker.job<T>>[1],
): Promise<T | Judgement> {
  const job = new AbortController();
  let timer: ReturnType<typeof setTimeout> | undefined;
  try {
    return await gradingWorker.job(job.signal, (api, relay) => {
      timer = setTimeout(() => job.abort(), 1000 * (deadlines * DEFAULT_LIMITS.seconds + GRACE_SECONDS));
      return work(api, relay);
    });
  } catch (error) {
    const isLate = error instanceof WorkerStopped || job.signal.aborted;
    const reason = isLate
      ? `The limit of ${DEFAULT_LIMITS.seconds} s ran out.`
      : `Pincer itself failed: ${messageOf(error)}`;
    return { mark: 'unknown', reason };
  } finally {
    clearTimeout(timer);
  }
}

export async function judge(exercise: Exercise): Promise<void> {
  const { name, edition } = exercise;
  const [sheet, answer] = [openId(), answerTo(name)];
  useProgress.setState(({ judging }) => ({ judging: [...judging, name] }));
  const judgement = await graded(1, (api) => api.judge(exercise, answer));
  update(sheet, (progress) =>
    isSame(attemptAt(progress, name)?.answer, answer)
      ? withAttempt(progress, name, { judged: { ...judgement, edition } })
      : progress,
  );
  useProgress.setState(({ judging }) => ({ judging: judging.toSpliced(judging.indexOf(name), 1) }));
}

/** Takes the answers of a hand-in for one's own, as on another computer. */
export function restore({ sheet, student, answers, damaged }: HandIn): void {
  const replaced = progressOn(sheet.id).exercises.filter(
    ({ name, answer }) => answer !== undefined && answers.has(name) && !isSame(answer, answers.get(name)),
  );
  if (replaced.length > 0 && !confirm(`Replace ${replaced.length} of your answers to “${sheet.title}”?`))
    return;
  update(sheet.id, (before) =>
    [...answers].reduce<Progress>(
      (progress, [name, answer]) => withAttempt(progress, name, { answer, judged: undefined }),
      { ...before, student },
    ),
  );
  const rest = damaged.length > 0 ? `, but for the damaged ones to ${damaged.join(', ')}` : '';
  const advice = sheet.id === openId() ? '' : ' Open that sheet to see them.';
  notify(`The answers to “${sheet.title}” are restored${rest}.${advice}`);
}
