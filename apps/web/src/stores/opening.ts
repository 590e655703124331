import { workOfFiles } from '../common/files.ts';
import { isShareFragment, unpackWork } from '../common/share-link.ts';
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
    const sources = await Promise.all(files.map((file) => languageWorker.call((api) => api.read(file))));
    openWork(workOfFiles(sources, useWork.getState().work));
  } catch (error) {
    notify(`Nothing was opened: ${messageOf(error)}.`);
  }
}

/** Opens the share link in the address, and takes it out so that a reload keeps later edits. */
export function openLinkInAddress(): void {
  const { hash, pathname, search } = location;
  if (!isShareFragment(hash)) return;
  history.replaceState(null, '', pathname + search);
  try {
    openWork(unpackWork(hash));
  } catch (error) {
    notify(`This link cannot be opened: ${messageOf(error)}. Your own work is as you left it.`);
  }
}
