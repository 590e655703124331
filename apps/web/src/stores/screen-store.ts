import { create } from 'zustand';
import { remember, tabStore } from '../work/browser-storage.ts';

const KEY = 'pincer.presenting';
const small = matchMedia('(max-width: 800px), (max-height: 480px)');

interface Screen {
  /** The text is larger and the editors are hidden, as for a projector. */
  readonly isPresenting: boolean;
  /** The panes stand one below the other, as on a phone. */
  readonly isStacked: boolean;
}

export const useScreen = create<Screen>(() => ({
  isPresenting: tabStore.getItem(KEY) !== null,
  isStacked: small.matches,
}));

function apply({ isPresenting, isStacked }: Screen): void {
  document.documentElement.toggleAttribute('data-presenting', isPresenting);
  document.documentElement.toggleAttribute('data-stacked', isStacked);
}

apply(useScreen.getState());
useScreen.subscribe(apply);
small.addEventListener('change', () => useScreen.setState({ isStacked: small.matches }));

export function present(isPresenting: boolean): void {
  remember(tabStore, KEY, isPresenting ? 'yes' : undefined);
  useScreen.setState({ isPresenting });
}
