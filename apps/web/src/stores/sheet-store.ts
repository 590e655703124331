import type { SourceFile } from '@pincer/language';
import type { Sheet } from '@pincer/sheet';
import { pathBeside, SHEET_LIMITS } from '@pincer/sheet/write';
import { create } from 'zustand';
import { browserStore } from '../work/browser-storage.ts';
import { fetchSheet } from '../work/hosted-sheet.ts';
import type { SheetFile } from '../work/sheet-file.ts';
import { SHEETS, Shelf, type Claim } from '../work/shelf.ts';
import { LONGEST_NAME } from '../work/work.ts';
import { messageOf } from '../workers/handle.ts';
import { sheetWorker } from '../workers/workers.ts';
import { notify } from './notices.ts';
import { useView } from './view-store.ts';
import { endWelcome } from './welcome-store.ts';

const TYPING_PAUSE_MILLISECONDS = 250;

export const sheetShelf = new Shelf(browserStore, SHEETS);

export interface OpenSheet {
  readonly file: SheetFile;
  /** What was read of `readText`, which is a moment behind the text being typed. */
  readonly sheet: Sheet;
  readonly readText: string;
  /** Where it lies beside the page, until it is edited. Any other sheet has a record in this browser. */
  readonly path?: string;
  readonly claim?: Claim;
  /** Set while the browser refuses to store the latest edit. */
  readonly isUnsaved?: boolean;
  /** Whether its editor has been opened. */
  readonly isAuthored?: boolean;
}

/** `opening` counts the sheets that this tab has opened. */
export const useSheet = create<{ readonly open?: OpenSheet; readonly opening: number }>(() => ({
  opening: 0,
}));

function change(changed: Partial<OpenSheet>): void {
  useSheet.setState(({ open }) => ({ open: open && { ...open, ...changed } }));
}

function show(open: OpenSheet | undefined): boolean {
  const before = useSheet.getState();
  if (before.open?.isUnsaved && !confirm('Your latest changes to the sheet could not be saved. Leave them?'))
    return false;
  useSheet.setState({ open, opening: before.opening + 1 });
  if (open) endWelcome();
  return true;
}

let requests = 0;

/** Of several sheets that are asked for in quick succession, the last one opens. A failure leaves all as it is. */
async function load(what: string, find: () => Promise<SourceFile & Pick<OpenSheet, 'path' | 'claim'>>) {
  const request = ++requests;
  try {
    const { name: fullName, text: written, path, claim } = await find();
    const source = { name: fullName.slice(-LONGEST_NAME), text: written.replace(/\r\n?/g, '\n') };
    // What was typed here opens at any length, to be shortened.
    if (!claim && source.text.length > SHEET_LIMITS.characters)
      throw new Error(
        `it is longer than the limit of ${SHEET_LIMITS.characters.toLocaleString('en')} characters`,
      );
    const sheet = await sheetWorker.call((api) => api.sheet(source, path));
    const file = { ...source, title: sheet.title };
    return request === requests && show({ file, sheet, readText: file.text, path, claim });
  } catch (error) {
    notify(`${what} cannot be opened: ${messageOf(error)}.`);
    return false;
  }
}

export function openHostedSheet(path: string): Promise<boolean> {
  return load(`The sheet ${path}`, async () => {
    const file = await fetchSheet(path);
    return { name: file.name, text: await sheetWorker.call((api) => api.text(file)), path: pathBeside(path) };
  });
}

export function openSavedSheet(id: string): Promise<boolean> {
  return load('That sheet', () => {
    const record = sheetShelf.read(id);
    if (!record) throw new Error('it is not saved in this browser; ask for a link made with Share');
    if ('cause' in record) throw new Error(record.cause);
    return Promise.resolve({ ...record.work, claim: record });
  });
}

/** A sheet from a file or a link is saved at once, so that a student finds it again, but only once. */
export async function openSheet(source: SourceFile): Promise<boolean> {
  if (!(await load(source.name, () => Promise.resolve(source)))) return false;
  const { file } = useSheet.getState().open as OpenSheet;
  const same = sheetShelf.list().saved.find(({ work }) => work.text === file.text);
  try {
    change({ claim: same ?? sheetShelf.save(file) });
  } catch {
    // Nothing of the user's own is at stake yet.
  }
  return true;
}

export function closeSheet(): void {
  requests++;
  if (!useSheet.getState().open || !show(undefined)) return;
  if (useView.getState().page === 'editor') useView.setState({ page: 'workbench' });
}

export function startAuthoring(): void {
  change({ isAuthored: true });
  useView.setState({ page: 'editor' });
}

function save(file: SheetFile): void {
  const claim = useSheet.getState().open?.claim;
  const isOvertaken = claim !== undefined && sheetShelf.isOvertaken(claim);
  try {
    change({ file, path: undefined, claim: sheetShelf.save(file, claim), isUnsaved: false });
  } catch {
    change({ file, path: undefined, claim: isOvertaken ? undefined : claim, isUnsaved: true });
  }
  if (isOvertaken)
    notify('Another tab has changed this sheet, so this tab goes on in a copy. Both are kept.');
}

let timer: ReturnType<typeof setTimeout> | undefined;

export function editSheet(changed: Partial<SourceFile>): void {
  const { open } = useSheet.getState();
  if (!open) return;
  save({ ...open.file, ...changed });
  clearTimeout(timer);
  timer = setTimeout(() => void currentSheet(), TYPING_PAUSE_MILLISECONDS);
}

let queue = Promise.resolve();

/** The open sheet, once its present text has been read. One reading runs at a time. */
export async function currentSheet(): Promise<OpenSheet | undefined> {
  await (queue = queue.then(async () => {
    const { open, opening } = useSheet.getState();
    if (!open || (open.readText === open.file.text && open.sheet.name === open.file.name)) return;
    try {
      const sheet = await sheetWorker.call((api) => api.sheet(open.file));
      const now = useSheet.getState();
      if (!now.open || now.opening !== opening) return;
      change({ sheet, readText: open.file.text });
      if (sheet.title !== now.open.file.title) save({ ...now.open.file, title: sheet.title });
    } catch (error) {
      notify(`The sheet could not be read: ${messageOf(error)}.`);
    }
  }));
  return useSheet.getState().open;
}

export function deleteSavedSheet(id: string): void {
  sheetShelf.remove(id);
  if (useSheet.getState().open?.claim?.id === id) change({ claim: undefined });
}
