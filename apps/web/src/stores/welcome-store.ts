import { create } from 'zustand';
import { browserStore, remember } from '../work/browser-storage.ts';
import { onOpening, useWork } from './work-store.ts';

const KEY = 'pincer.welcomed';

/** Whether this is a first visit, on which nothing has been opened yet. */
export const useIsNewcomer = create<boolean>(
  () => browserStore.getItem(KEY) === null && useWork.getState().claim === undefined,
);

export function endWelcome(): void {
  remember(browserStore, KEY, 'yes');
  useIsNewcomer.setState(false, true);
}

onOpening(endWelcome);
