import type { Variant } from '@pincer/solver';
import { useCallback } from 'react';
import { useCompanion } from '../../stores/companion-store.ts';
import type { Run } from '../../stores/run-store.ts';
import { useSweep } from '../../stores/sweep-store.ts';
import { useQuery } from '../../stores/use-query.ts';
import { useView } from '../../stores/view-store.ts';
import { viewWorker } from '../../workers/workers.ts';

export const FIRST_SWEEP = 1;

/** The slider's sweep of a variant's run, for the selected state. */
export function useStepper(work: Run['work'], { method, isa, precision }: Variant) {
  const property = useView((view) => view.property);
  const state = useView((view) => view.state);
  const companion = useCompanion(({ url }) => url);
  const sweep = useSweep((it) => it.sweep) ?? FIRST_SWEEP;
  return useQuery(
    useCallback(
      (signal: AbortSignal) => {
        const request = { work, property, state, variant: { method, isa, precision }, sweep };
        return viewWorker.job(signal, (api) => api.step(request, companion));
      },
      [work, property, state, method, isa, precision, sweep, companion],
    ),
  );
}
