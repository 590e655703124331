import type { CheckApi } from './check.worker.ts';
import { JobWorker, WorkerHandle } from './handle.ts';
import type { LanguageApi } from './language.worker.ts';
import type { LayoutApi } from './layout.worker.ts';
import type { SheetApi } from './sheet.worker.ts';

function checking(): JobWorker<CheckApi> {
  return new JobWorker(() => new Worker(new URL('./check.worker.ts', import.meta.url), { type: 'module' }));
}

/** Parses for the editors, and so never waits behind a run. */
export const languageWorker = new WorkerHandle<LanguageApi>(
  () => new Worker(new URL('./language.worker.ts', import.meta.url), { type: 'module' }),
);

/** Does the run that the results show, and keeps its state space for the views. */
export const runWorker = checking();

/** Does the runs that the visible view asks for, so that stopping them costs the main run nothing. */
export const viewWorker = checking();

/** An experiment goes on while other views are shown. */
export const experimentWorker = checking();

/** Judges answers to exercises, whatever the workbench is busy with. */
export const gradingWorker = checking();

/** Reads sheets and hand-ins. Markdown and KaTeX load only with the first of them. */
export const sheetWorker = new WorkerHandle<SheetApi>(
  () => new Worker(new URL('./sheet.worker.ts', import.meta.url), { type: 'module' }),
);

/** Laying out a deep graph can take seconds, which no run should wait for. */
export const layoutWorker = new JobWorker<LayoutApi>(
  () => new Worker(new URL('./layout.worker.ts', import.meta.url), { type: 'module' }),
);
