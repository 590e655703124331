import type { Remote } from 'comlink';
import { useCallback } from 'react';
import type { StateDetails } from '../compute/states/state-details.ts';
import type { CheckApi } from '../workers/check.worker.ts';
import { runWorker } from '../workers/workers.ts';
import { useRun } from './run-store.ts';
import { useQuery, type Query } from './use-query.ts';
import { useView } from './view-store.ts';

export type Ask<T> = (api: Remote<CheckApi>, property: number, state: number) => Promise<T | undefined>;

/** Asks the run about the selected property and state, and again with each report of progress. */
export function useSelectedState<T>(ask: Ask<T>): Query<T | undefined> {
  const property = useView((view) => view.property);
  const state = useView((view) => view.state);
  const tick = useRun(({ run, tick }) => run && tick);
  return useQuery(
    useCallback(
      async () => (tick === undefined ? undefined : runWorker.call((api) => ask(api, property, state))),
      [ask, property, state, tick],
    ),
  );
}

const askDetails: Ask<StateDetails> = (api, property, state) => api.state(property, state);

export function useStateDetails() {
  return useSelectedState(askDetails).value;
}
