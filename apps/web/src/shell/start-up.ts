import { findCompanion } from '../stores/companion-store.ts';
import { openFiles } from '../stores/opening.ts';
import { outlineAsTyped } from '../stores/outline-store.ts';
import { recheckAsTyped } from '../stores/recheck.ts';
import { check } from '../stores/run-store.ts';
import { keepPropertyValid } from '../stores/selection.ts';
import { isAnyUnsaved } from '../stores/unsaved.ts';
import { followAddress } from './address.ts';

/** Ties the stores to one another and to the browser, once. */
export function startUp(): void {
  followAddress();
  findCompanion();
  outlineAsTyped();
  keepPropertyValid();
  recheckAsTyped();
  listen();

  // Without a secure context there is no service worker, and the page simply needs its host.
  if (import.meta.env.PROD && 'serviceWorker' in navigator) {
    navigator.serviceWorker.register('./service-worker.js').catch(() => undefined);
  }
}

function listen(): void {
  addEventListener('beforeunload', (event) => {
    if (isAnyUnsaved()) event.preventDefault();
  });

  // These capture, or an editor would take the file or the key for itself.
  const onDrag = (event: DragEvent): void => {
    if (!event.dataTransfer?.types.includes('Files')) return;
    event.preventDefault();
    event.stopPropagation();
    if (event.type === 'drop') void openFiles([...event.dataTransfer.files]);
  };
  addEventListener('dragover', onDrag, true);
  addEventListener('drop', onDrag, true);
  const onKey = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    event.stopPropagation();
    void check();
  };
  addEventListener('keydown', onKey, true);
}
