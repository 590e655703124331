import { z } from 'zod';
import { create } from 'zustand';
import { COUNTEREXAMPLE } from '../examples/examples.ts';
import { browserStore, remember, tabStore } from '../work/browser-storage.ts';
import { Shelf, WORKS, type Claim } from '../work/shelf.ts';
import { FORMAT_VERSION, LONGEST_NAME, readVersioned, workSchema, type Work } from '../work/work.ts';
import type { WorkSettings } from '../work/work.ts';
import { notify } from './notices.ts';

export const shelf = new Shelf(browserStore, WORKS);

interface WorkState {
  readonly work: Work;
  /** Absent until the first edit: an example, a link or a file becomes a record of its own only then. */
  readonly claim?: Claim;
  /** Set while the browser refuses to store the latest edit. */
  readonly isUnsaved: boolean;
  /** Counts the works that this tab has opened. */
  readonly opening: number;
}

const TAB_KEY = 'pincer.tab';
const tabSchema = z.object({ id: z.string().optional(), work: workSchema.optional() });

/** What this tab showed before a reload. */
function tabRecord(): z.infer<typeof tabSchema> {
  try {
    return readVersioned(tabStore.getItem(TAB_KEY) ?? '', tabSchema);
  } catch {
    return {};
  }
}

function restored(): Pick<WorkState, 'work' | 'claim'> {
  const tab = tabRecord();
  if (tab.work) return { work: tab.work };
  const { saved, unreadable } = shelf.list();
  const lost = unreadable.find(({ id }) => tab.id === undefined || id === tab.id);
  if (lost) notify(`A saved work cannot be opened: ${lost.cause}. It is kept under Open.`);
  const record = saved.find(({ id }) => id === tab.id) ?? saved.at(0);
  return record ? { work: record.work, claim: record } : { work: COUNTEREXAMPLE.work };
}

export const useWork = create<WorkState>(() => ({ ...restored(), isUnsaved: false, opening: 0 }));

function rememberTab({ work, claim }: WorkState): void {
  const record = { version: FORMAT_VERSION, ...(claim ? { id: claim.id } : { work }) };
  remember(tabStore, TAB_KEY, JSON.stringify(record));
}

rememberTab(useWork.getState());
useWork.subscribe(rememberTab);

/** For a store to forget what belonged to the work before. */
export function onOpening(forget: () => void): void {
  useWork.subscribe(({ opening }, before) => opening !== before.opening && forget());
}

/** Shows another work. The present one stays in its record; without one, the user is asked first. */
export function openWork(work: Work, claim?: Claim): boolean {
  const { isUnsaved, opening } = useWork.getState();
  if (isUnsaved && !confirm('Your latest changes could not be saved in this browser. Leave them?'))
    return false;
  useWork.setState({ work, claim, isUnsaved: false, opening: opening + 1 });
  return true;
}

export function editWork(change: Partial<Work>): void {
  const state = useWork.getState();
  let work = { ...state.work, ...change };
  const isOvertaken = state.claim !== undefined && shelf.isOvertaken(state.claim);
  if (isOvertaken) work = { ...work, title: `${work.title} (copy)`.slice(-LONGEST_NAME) };
  try {
    useWork.setState({ work, claim: shelf.save(work, state.claim), isUnsaved: false });
  } catch {
    useWork.setState({ work, claim: isOvertaken ? undefined : state.claim, isUnsaved: true });
  }
  if (isOvertaken) notify('Another tab has changed this work, so this tab goes on in a copy. Both are kept.');
}

export function editSettings(change: Partial<WorkSettings>): void {
  editWork({ settings: { ...useWork.getState().work.settings, ...change } });
}

export function deleteSaved(id: string): void {
  shelf.remove(id);
  if (useWork.getState().claim?.id === id) useWork.setState({ claim: undefined });
}
