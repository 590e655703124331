import type { Remote } from 'comlink';
import { useCallback } from 'react';
import type { Companion } from '../compute/check/job.ts';
import type { FurtherRun } from '../compute/check/task.ts';
import { QUICK } from '../work/limits.ts';
import type { CheckApi } from '../workers/check.worker.ts';
import { viewWorker } from '../workers/workers.ts';
import { useCompanion } from './companion-store.ts';
import { useRun } from './run-store.ts';
import { useQuery, type Query } from './use-query.ts';
import { useView } from './view-store.ts';

export type AskFurther<T> = (api: Remote<CheckApi>, request: FurtherRun, companion: Companion) => Promise<T>;

/** What a further run has found, with the text of the property that it is about. */
export type Further<T> = T & { readonly title: string };

/**
 * Has the selected property checked once more when it is answered, for what only one view shows. So a check costs
 * nothing more while that view is closed, and closing it ends the run.
 */
export function useFurtherRun<T extends object>(ask: AskFurther<T>): Query<Further<T> | undefined> {
  const property = useView((view) => view.property);
  const work = useRun(({ run }) => (run?.replies.at(property) ? run.work : undefined));
  const title = useRun(({ run }) => run?.properties.at(property)?.text ?? '');
  const isPartial = useRun(({ run }) => run?.isPartial);
  const isQuick = useRun(({ run }) => run?.isQuick);
  const companion = useCompanion(({ url }) => url);
  return useQuery(
    useCallback(
      async (signal) => {
        if (!work) return undefined;
        const timeout = isQuick ? Math.min(work.settings.timeout ?? Infinity, QUICK.seconds) : undefined;
        const request = { work, property, isPartial, timeout };
        return { ...(await viewWorker.job<T>(signal, (api) => ask(api, request, companion))), title };
      },
      [ask, work, property, title, isPartial, isQuick, companion],
    ),
  );
}
