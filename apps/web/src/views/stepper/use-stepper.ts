import type { Variant } from '@pincer/solver';
import { useCallback, useEffect, useState } from 'react';
import { useCompanion } from '../../stores/companion-store.ts';
import type { Run } from '../../stores/run-store.ts';
import { useQuery } from '../../stores/use-query.ts';
import { useView } from '../../stores/view-store.ts';
import { viewWorker } from '../../workers/workers.ts';

const PLAY_MILLISECONDS = 900;
/** Each step runs the engine from the start, so a jump to the end goes no further than this. */
export const LAST_SWEEP = 100_000;

export function useStepper(work: Run['work'], variant: Variant) {
  const property = useView((view) => view.property);
  const state = useView((view) => view.state);
  const companion = useCompanion(({ url }) => url);
  const [asked, setAsked] = useState(1);
  const [isPlaying, setIsPlaying] = useState(false);
  const { method, isa, precision } = variant;
  const query = useQuery(
    useCallback(
      (signal: AbortSignal) => {
        const request = { work, property, state, variant: { method, isa, precision }, sweep: asked };
        return viewWorker.job(signal, (api) => api.step(request, companion));
      },
      [work, property, state, method, isa, precision, asked, companion],
    ),
  );

  const { value: step, isCurrent } = query;
  // The run may have ended before the sweep that was asked for.
  const sweep = step?.ending ? Math.min(asked, step.sweep) : asked;
  const isAtEnd = sweep >= LAST_SWEEP || (step?.ending !== undefined && sweep === step.sweep);
  const isMoving = isPlaying && !isAtEnd && query.error === undefined;
  useEffect(() => {
    if (!isMoving || !isCurrent) return;
    const timer = setTimeout(() => setAsked(sweep + 1), PLAY_MILLISECONDS);
    return () => clearTimeout(timer);
  }, [isMoving, isCurrent, sweep]);

  return {
    step,
    error: query.error,
    sweep,
    isAtEnd,
    isPlaying: isMoving,
    goTo(to: number): void {
      setIsPlaying(false);
      setAsked(Math.max(0, to));
    },
    /** Playing at the end starts again. */
    togglePlaying(): void {
      setIsPlaying(!isMoving);
      if (isAtEnd) setAsked(0);
    },
  };
}
