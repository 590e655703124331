import { begin, type Companion } from '../check/job.ts';
import type { FurtherRun } from '../check/task.ts';
import { timelineOf } from './timeline.ts';

export const timelineCalls = {
  timeline: async (request: FurtherRun, companion: Companion) => timelineOf(request, await begin(companion)),
};
