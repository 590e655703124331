import { workOfFiles } from '../work/files.ts';
import { messageOf } from '../workers/handle.ts';
import { languageWorker } from '../workers/workers.ts';
import { notify } from './notices.ts';
import { openWork, useWork } from './work-store.ts';

/** The longest JANI text that the parser takes, in UTF-16. */
const MAX_FILE_BYTES = 100_000_000;

export async function openFiles(files: readonly File[]): Promise<void> {
  if (files.length === 0) return;
  try {
    const large = files.find(({ size }) => size > MAX_FILE_BYTES);
    if (large) throw new Error(`${large.name} is larger than the limit of ${MAX_FILE_BYTES / 1e6} MB`);
    const sources = await languageWorker.call((api) => api.read(files));
    openWork(workOfFiles(sources, useWork.getState().work));
  } catch (error) {
    notify(`Nothing was opened: ${messageOf(error)}.`);
  }
}
