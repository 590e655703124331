import { useCallback } from 'react';
import type { Path, WalkRequest } from '../../compute/simulator/walk.ts';
import { useRun } from '../../stores/run-store.ts';
import { useQuery } from '../../stores/use-query.ts';
import { useView } from '../../stores/view-store.ts';
import { changeHistory, historyIn, useHistory } from '../../stores/walk-store.ts';
import { useWork } from '../../stores/work-store.ts';
import { messageOf } from '../../workers/handle.ts';
import { runWorker } from '../../workers/workers.ts';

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

  return {
    walk: query.value,
    error: query.error,
    refusal,
    canUndo: paths.length > 1,
    undo: (): void => changeHistory(work, (before) => before.slice(0, Math.max(before.length - 1, 1))),
    go: (from: Path, extend?: WalkRequest['extend']): void => {
      runWorker
        .call((api) => api.walk({ work, property, path: from, extend }))
        .then(
          (walked) => changeHistory(work, (before) => [...before, walked.path]),
          (error: unknown) => changeHistory(work, (before) => before, messageOf(error)),
        );
    },
  };
}
