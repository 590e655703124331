import { useCallback, useState } from 'react';
import type { ChainParameters } from '../../compute/lab/parameters.ts';
import { useCompanion } from '../../stores/companion-store.ts';
import { useChain } from '../../stores/lab-store.ts';
import { useQuery } from '../../stores/use-query.ts';
import { viewWorker } from '../../workers/workers.ts';

/** The lab's parameters, and the runs that they ask for. */
export function useLab() {
  const at = useChain();
  const setAt = (chain: ChainParameters): void => useChain.setState(chain);
  const [decidedAt, setDecidedAt] = useState<ChainParameters>();
  const companion = useCompanion(({ url }) => url);
  const runs = useQuery(
    useCallback(
      (signal: AbortSignal) => viewWorker.job(signal, (api) => api.variants(at, companion)),
      [at, companion],
    ),
  );
  const maps = useQuery(
    useCallback(
      (signal: AbortSignal) => viewWorker.job(signal, (api) => api.verdictMap(companion)),
      [companion],
    ),
  );
  const exact = useQuery(
    useCallback(
      async (signal: AbortSignal) =>
        decidedAt && viewWorker.job(signal, (api) => api.decideExactly(decidedAt)),
      [decidedAt],
    ),
  );
  return {
    at,
    setAt,
    runs,
    maps: maps.value,
    error: runs.error ?? maps.error ?? exact.error,
    decision: decidedAt === at && exact.isCurrent ? exact.value : undefined,
    decide: (): void => setDecidedAt(at),
  };
}
