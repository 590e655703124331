import { create } from 'zustand';
import { browserStore, remember } from '../work/browser-storage.ts';

type Theme = 'light' | 'dark';

const KEY = 'pincer.theme';
const systemIsDark = matchMedia('(prefers-color-scheme: dark)');
const systemTheme = (): Theme => (systemIsDark.matches ? 'dark' : 'light');

function chosenTheme(): Theme {
  const stored = browserStore.getItem(KEY);
  return stored === 'light' || stored === 'dark' ? stored : systemTheme();
}

export const useTheme = create<Theme>(chosenTheme);

function apply(theme: Theme): void {
  document.documentElement.dataset.theme = theme;
}

apply(useTheme.getState());
useTheme.subscribe(apply);
systemIsDark.addEventListener('change', () => useTheme.setState(chosenTheme(), true));

/** Switching back to the system's theme follows the system again. */
export function toggleTheme(): void {
  const theme = useTheme.getState() === 'dark' ? 'light' : 'dark';
  remember(browserStore, KEY, theme === systemTheme() ? undefined : theme);
  useTheme.setState(theme, true);
}
