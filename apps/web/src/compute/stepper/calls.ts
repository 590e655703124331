import { begin, type Companion } from '../check/job.ts';
import { stepTo, type StepRequest } from './step.ts';

export const stepperCalls = {
  step: async (request: StepRequest, companion: Companion) => stepTo(request, await begin(companion)),
};
