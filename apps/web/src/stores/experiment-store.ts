import { create } from 'zustand';
import type { Measurement } from '../compute/experiments/experiment.ts';
import type { Work } from '../work/work.ts';
import { messageOf, WorkerStopped } from '../workers/handle.ts';
import { experimentWorker } from '../workers/workers.ts';
import { useCompanion } from './companion-store.ts';
import { offerFor } from './offer-store.ts';
import { onOpening, useWork } from './work-store.ts';

/** Results can arrive far faster than a chart is worth drawing. */
const DRAW_MILLISECONDS = 200;

export interface Experiment {
  readonly work: Work;
  readonly property: string;
  readonly measurements: readonly Measurement[];
  readonly total: number;
  readonly isRunning: boolean;
  readonly wasStopped: boolean;
  readonly error?: string;
}

export const useExperiment = create<{ readonly experiment?: Experiment }>(() => ({}));

let job = new AbortController();

export async function startExperiment(property: number, name: string): Promise<void> {
  job.abort();
  const mine = (job = new AbortController());
  const { work } = useWork.getState();
  const measurements: Measurement[] = [];
  let total = 0;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const publish = (isRunning: boolean, error?: string): void => {
    clearTimeout(timer);
    timer = undefined;
    const experiment = {
      work,
      property: name,
      measurements: [...measurements],
      total,
      isRunning,
      wasStopped: mine.signal.aborted,
      error,
    };
    if (job === mine) useExperiment.setState({ experiment });
  };
  const report = (measurement: Measurement, count: number): void => {
    measurements.push(measurement);
    total = count;
    timer ??= setTimeout(() => publish(true), DRAW_MILLISECONDS);
  };
  publish(true);
  try {
    const companion = useCompanion.getState().url;
    await experimentWorker.job(mine.signal, (api, relay) =>
      api.experiment(work, property, companion, relay(offerFor(mine)), relay(report)),
    );
    publish(false);
  } catch (error) {
    publish(false, error instanceof WorkerStopped ? undefined : messageOf(error));
  }
}

export function stopExperiment(): void {
  job.abort();
}

onOpening(() => {
  job.abort();
  job = new AbortController();
  useExperiment.setState({ experiment: undefined });
});
