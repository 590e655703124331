import { useProgress } from './progress-store.ts';
import { useSheet } from './sheet-store.ts';
import { useWork } from './work-store.ts';

/** Whether the browser has refused to store a work, a sheet or an answer. */
export function isAnyUnsaved(
  { isUnsaved } = useWork.getState(),
  { open } = useSheet.getState(),
  { unsaved } = useProgress.getState(),
): boolean {
  return isUnsaved || open?.isUnsaved === true || unsaved.size > 0;
}

export function useIsAnyUnsaved(): boolean {
  return isAnyUnsaved(useWork(), useSheet(), useProgress());
}
