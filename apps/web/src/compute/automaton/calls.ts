import { begin, type Companion } from '../check/job.ts';
import type { FurtherRun } from '../check/task.ts';
import { constructionOf } from './automaton.ts';

export const automatonCalls = {
  construction: async (request: FurtherRun, companion: Companion) =>
    constructionOf(request, await begin(companion)),
};
