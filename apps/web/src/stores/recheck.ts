import { sameQuestion } from '../work/work.ts';
import { useCompanion } from './companion-store.ts';
import { isOutlined, useOutline } from './outline-store.ts';
import { check, isRunning, useRun } from './run-store.ts';
import { useWork } from './work-store.ts';

const PAUSE_MILLISECONDS = 200;

function isDue(): boolean {
  const { work } = useWork.getState();
  const companion = useCompanion.getState();
  if (companion.status === 'connecting' || !isOutlined(work)) return false;
  if (useOutline.getState().outline?.isFaulty) return false;
  const { attempt } = useRun.getState();
  if (!attempt) return true;
  // Typing never ends a run that the user asked for.
  if (isRunning(useRun.getState()) && !attempt.isQuick) return false;
  const mayNowWork = Boolean(attempt.end?.faults.length) && attempt.companion !== companion.url;
  return mayNowWork || !sameQuestion(attempt.work, work);
}

/** Checks again whenever the work has changed and is free of errors. The worker leaves large models alone. */
export function recheckAsTyped(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const consider = (): void => {
    clearTimeout(timer);
    const delay = useRun.getState().attempt ? PAUSE_MILLISECONDS : 0;
    timer = setTimeout(() => void (isDue() && check({ isQuick: true })), delay);
  };
  useWork.subscribe(consider);
  useOutline.subscribe(consider);
  useCompanion.subscribe(consider);
  useRun.subscribe(({ attempt }, before) => attempt !== before.attempt && consider());
}
