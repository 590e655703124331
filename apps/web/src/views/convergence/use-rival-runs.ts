import { useEffect, useState } from 'react';
import type { Series } from '../../compute/check/series.ts';
import type { StateSeries } from '../../compute/check/subject.ts';
import type { RivalRequest } from '../../compute/convergence/rival-run.ts';
import { rivalName, type Rival } from '../../compute/convergence/rivals.ts';
import { useCompanion } from '../../stores/companion-store.ts';
import { useRun } from '../../stores/run-store.ts';
import { useView } from '../../stores/view-store.ts';
import { messageOf } from '../../workers/handle.ts';
import { viewWorker } from '../../workers/workers.ts';

/** What has come of a rival so far. */
export interface RivalRun {
  readonly rival: Rival;
  readonly series?: Series;
  readonly error?: string;
}

/** Runs the rivals in turn for the selected state, and stops them when the question changes or the view closes. */
export function useRivalRuns(rivals: readonly Rival[], about?: StateSeries): RivalRun[] {
  const work = useRun(({ run }) => run?.work);
  const property = useView((view) => view.property);
  const companion = useCompanion(({ url }) => url);
  // These arrive anew with every report of progress, and only a change of their contents is another question.
  const question =
    about && JSON.stringify({ property, rivals, state: about.packed, everyState: about.everyState });
  const [runs, setRuns] = useState<{ question?: string; work?: unknown; byName: Record<string, RivalRun> }>({
    byName: {},
  });

  useEffect(() => {
    if (!work || !question) return;
    const { rivals, ...request } = JSON.parse(question) as Omit<RivalRequest, 'work' | 'rival'> & {
      rivals: Rival[];
    };
    const controller = new AbortController();
    const { signal } = controller;
    let byName: Record<string, RivalRun> = {};
    const update = (run: RivalRun): void => {
      byName = { ...byName, [rivalName(run.rival)]: run };
      if (!signal.aborted) setRuns({ question, work, byName });
    };
    for (const rival of rivals) {
      const report = (series: Series): void => update({ rival, series });
      viewWorker
        .job(signal, (api, relay) => api.rival({ ...request, work, rival }, companion, relay(report)))
        .catch((error: unknown) => update({ rival, error: messageOf(error) }));
    }
    return () => controller.abort();
  }, [work, question, companion]);

  const isCurrent = runs.question === question && runs.work === work;
  return rivals.map((rival) => (isCurrent && runs.byName[rivalName(rival)]) || { rival });
}
