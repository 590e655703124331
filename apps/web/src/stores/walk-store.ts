import type { Trace } from '@pincer/language';
import { create } from 'zustand';
import type { Path } from '../compute/simulator/walk.ts';
import { sameModel, type Work } from '../work/work.ts';
import { messageOf } from '../workers/handle.ts';
import { runWorker } from '../workers/workers.ts';
import { notify } from './notices.ts';
import { useView } from './view-store.ts';

/** The paths walked in the simulator so far, the present one last. They outlast a visit to another view. */
interface History {
  readonly work?: Work;
  readonly paths: readonly Path[];
  /** Why the latest move could not be made. */
  readonly refusal?: string;
}

const FRESH: History = { paths: [{ start: 0, moves: [] }] };

export const useHistory = create<History>(() => FRESH);

/** Another model starts afresh. */
export function historyIn(work: Work, history = useHistory.getState()): History {
  return history.work && sameModel(history.work, work) ? history : FRESH;
}

export function changeHistory(
  work: Work,
  change: (before: readonly Path[]) => readonly Path[],
  refusal?: string,
): void {
  useHistory.setState({ work, paths: change(historyIn(work).paths), refusal });
}

export async function openInSimulator(work: Work, trace: Trace): Promise<void> {
  try {
    const path = await runWorker.call((api) => api.replay(work, trace));
    changeHistory(work, (before) => [...before, path]);
    useView.setState({ view: 'simulator' });
  } catch (error) {
    notify(`The simulator cannot open this path: ${messageOf(error)}.`);
  }
}
