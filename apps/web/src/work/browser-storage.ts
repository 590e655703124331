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

/** Whether another page shows this one in a frame. */
export const isFramed = globalThis.top !== globalThis.self;

/** An embedded view is a guest on another's page. It neither reads nor changes what the visitor has saved. */
const isGuest = isFramed || globalThis.document?.documentElement.hasAttribute('data-embedded');

function passingStore(): Store {
  const items = new Map<string, string>();
  return {
    get length() {
      return items.size;
    },
    key: (index) => [...items.keys()].at(index) ?? null,
    getItem: (key) => items.get(key) ?? null,
    removeItem: (key) => void items.delete(key),
    setItem: (key, value) => void items.set(key, value),
  };
}

function storeOf(name: 'localStorage' | 'sessionStorage'): Store {
  if (isGuest) return passingStore();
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
