import { useCallback } from 'react';
import type { Advice } from '../../compute/timeline/operator.ts';
import type { Timeline } from '../../compute/timeline/timeline.ts';
import { useCompanion } from '../../stores/companion-store.ts';
import { useRun } from '../../stores/run-store.ts';
import { useQuery, type Query } from '../../stores/use-query.ts';
import { useView } from '../../stores/view-store.ts';
import { QUICK } from '../../work/limits.ts';
import { viewWorker } from '../../workers/workers.ts';

/** A timeline with the text of the property that it is about. */
type Titled = (Timeline | Advice) & { readonly title: string };

/**
 * Has the selected property checked for its timeline once it is answered, so that a check costs nothing more while
 * the view is closed. Closing it ends the run.
 */
export function useTimeline(): Query<Titled | undefined> {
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
        return {
          ...(await viewWorker.job<Timeline | Advice>(signal, (api) => api.timeline(request, companion))),
          title,
        };
      },
      [work, property, title, isPartial, isQuick, companion],
    ),
  );
}
