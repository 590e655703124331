import type { OfferWasm } from '../engine/failover.ts';
import { begin, cancelJob, session, type Callback, type Companion } from './job.ts';
import type { RunEvent, RunRequest } from './run-event.ts';
import { runCheck } from './run.ts';

export const checkCalls = {
  cancel: cancelJob,
  check: async (request: RunRequest, companion: Companion, offer: OfferWasm, report: Callback<[RunEvent]>) =>
    runCheck(request, session, await begin(companion, offer), report),
  strategyFile: (property: number) => session.about(property, (it) => it.strategyFile()),
};
