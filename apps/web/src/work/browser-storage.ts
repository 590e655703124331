import type { Store } from './shelf.ts';

/** Stands in where the browser denies storage: it holds nothing and refuses to be written. */
const DENIED: Store = {
  length: 0,
  key: () => null,
  getItem: () => null,
  removeItem: () => undefined,
  setItem: () => {
    throw new Error('storage is denied');
  },
};

function storeOf(name: 'localStorage' | 'sessionStorage'): Store {
  try {
    return window[name] ?? DENIED;
  } catch {
    return DENIED;
  }
}

export const browserStore = storeOf('localStorage');
export const tabStore = storeOf('sessionStorage');

/** Writes or removes something that is merely convenient to keep, and so may be lost without a word. */
export function remember(store: Store, key: string, value: string | undefined): void {
  try {
    if (value === undefined) store.removeItem(key);
    else store.setItem(key, value);
  } catch {
    store.removeItem(key);
  }
}
