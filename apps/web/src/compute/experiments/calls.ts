import type { Work } from '../../work/work.ts';
import { begin, type Callback, type Companion } from '../check/job.ts';
import type { OfferWasm } from '../engine/failover.ts';
import { runExperiment, type Measurement } from './experiment.ts';

export const experimentCalls = {
  experiment: async (
    work: Work,
    property: number,
    companion: Companion,
    offer: OfferWasm,
    report: Callback<[measurement: Measurement, total: number]>,
  ) => runExperiment(work, property, await begin(companion, offer), report),
};
