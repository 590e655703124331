import type { SourceFile } from '@pincer/language';
import { isHandIn, isSheet, workOfFiles } from '../work/files.ts';
import { messageOf } from '../workers/handle.ts';
import { languageWorker, sheetWorker } from '../workers/workers.ts';
import { notify } from './notices.ts';
import { goToFirstStep } from './position-store.ts';
import { restore } from './progress-store.ts';
import { openHostedSheet, openSavedSheet, openSheet } from './sheet-store.ts';
import { showPage } from './view-store.ts';
import { openWork, useWork } from './work-store.ts';

/** The longest JANI text that the parser takes, in UTF-16. */
const MAX_FILE_BYTES = 100_000_000;

/** Opens a sheet at its first step. */
export async function startSheet(where: { path: string } | { id: string } | SourceFile): Promise<void> {
  const opening =
    'path' in where
      ? openHostedSheet(where.path)
      : 'id' in where
        ? openSavedSheet(where.id)
        : openSheet(where);
  if (!(await opening)) return;
  showPage('workbench');
  goToFirstStep();
}

export async function openFiles(files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  try {
    const large = files.find(({ size }) => size > MAX_FILE_BYTES);
    if (large) throw new Error(`${large.name} is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB`);
    const sources = await languageWorker.call((api) => api.read(files));
    const [sheets, handIns] = [sources.filter(isSheet), sources.filter(isHandIn)];
    const others = sources.filter((source) => !sheets.includes(source) && !handIns.includes(source));
    if (sheets.length > 1) throw new Error('open one sheet at a time');
    if (handIns.length > 1) throw new Error('open one hand-in at a time, or give them all to pincer grade');
    const work = others.length > 0 ? workOfFiles(others, useWork.getState().work) : undefined;
    const handIn = handIns.length > 0 ? await sheetWorker.call((api) => api.handIn(handIns[0])) : undefined;

    if (sheets.length > 0) await startSheet(sheets[0]);
    if (handIn) restore(handIn);
    if (work) openWork(work);
  } catch (error) {
    notify(`Nothing was opened: ${messageOf(error)}.`);
  }
}
