import { create } from 'zustand';

/** Messages that stay until they are dismissed. */
export const useNotices = create<readonly string[]>(() => []);

export function notify(message: string): void {
  useNotices.setState((notices) => [...notices.filter((other) => other !== message), message], true);
}

export function dismiss(message: string): void {
  useNotices.setState((notices) => notices.filter((other) => other !== message), true);
}
