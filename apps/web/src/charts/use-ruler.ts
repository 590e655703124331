import { useMemo, useSyncExternalStore } from 'react';
import { rulerFor, type Ruler } from './style.ts';

let rem: number | undefined;

function measure(): number {
  return parseFloat(getComputedStyle(document.documentElement).fontSize);
}

/** The size of the text follows the window's, and attributes of the root such as that of presenting. */
function subscribe(notify: () => void): () => void {
  const update = (): void => {
    rem = measure();
    notify();
  };
  const observer = new MutationObserver(update);
  observer.observe(document.documentElement, { attributes: true });
  addEventListener('resize', update);
  update();
  return () => {
    observer.disconnect();
    removeEventListener('resize', update);
  };
}

export function useRuler(): Ruler {
  const size = useSyncExternalStore(subscribe, () => (rem ??= measure()));
  return useMemo(() => rulerFor(size), [size]);
}
