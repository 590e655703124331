import { session } from '../check/job.ts';
import { walk, type WalkRequest } from './walk.ts';

export const simulatorCalls = {
  walk: (request: WalkRequest) => walk(request, session),
};
