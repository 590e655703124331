import { useCallback } from 'react';
import { create } from 'zustand';
import type { Path, WalkRequest } from '../../compute/simulator/walk.ts';
import { useRun } from '../../stores/run-store.ts';
import { useQuery } from '../../stores/use-query.ts';
import { useView } from '../../stores/view-store.ts';
import { useWork } from '../../stores/work-store.ts';
import { sameModel, type Work } from '../../work/work.ts';
import { messageOf } from '../../workers/handle.ts';
import { runWorker } from '../../workers/workers.ts';

/** The paths walked so far, the present one last. They outlast a visit to another view. */
interface History {
  readonly work?: Work;
  readonly paths: readonly Path[];
  /** Why the model refused the latest move, as for leaving a variable's range. */
  readonly refusal?: string;
}

const FRESH: History = { paths: [{ start: 0, moves: [] }] };

const useHistory = create<History>(() => FRESH);

/** Another model starts afresh. */
function historyIn(work: Work, history = useHistory.getState()): History {
  return history.work && sameModel(history.work, work) ? history : FRESH;
}

export function useWalk() {
  const work = useWork((state) => state.work);
  const property = useView((view) => view.property);
  const revision = useRun((state) => state.revision);
  const { paths, refusal } = useHistory((history) => historyIn(work, history));
  const path = paths[paths.length - 1];

  const query = useQuery(
    useCallback(() => {
      // A new revision may bring a strategy.
      void revision;
      return runWorker.call((api) => api.walk({ work, property, path }));
    }, [work, property, path, revision]),
  );

  const update = (change: (before: readonly Path[]) => readonly Path[], refusal?: string): void =>
    useHistory.setState({ work, paths: change(historyIn(work).paths), refusal });
  return {
    walk: query.value,
    error: query.error,
    refusal,
    canUndo: paths.length > 1,
    undo: (): void => update((before) => before.slice(0, Math.max(before.length - 1, 1))),
    go: (from: Path, extend?: WalkRequest['extend']): void => {
      runWorker
        .call((api) => api.walk({ work, property, path: from, extend }))
        .then(
          (walked) => update((before) => [...before, walked.path]),
          (error: unknown) => update((before) => before, messageOf(error)),
        );
    },
  };
}
