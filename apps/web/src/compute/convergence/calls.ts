import { begin, session, type Callback, type Companion } from '../check/job.ts';
import type { Series } from '../check/series.ts';
import { runRival, type RivalRequest } from './rival-run.ts';

export const convergenceCalls = {
  sweeps: (property: number) => session.about(property, (it) => it.sweeps),
  series: (property: number, state: number) => session.about(property, (it) => it.series(state)),
  rival: async (request: RivalRequest, companion: Companion, report: Callback<[Series]>) =>
    runRival(request, await begin(companion), report),
};
