import { begin, type Companion } from '../check/job.ts';
import { timelineOf, type TimelineRequest } from './timeline.ts';

export const timelineCalls = {
  timeline: async (request: TimelineRequest, companion: Companion) =>
    timelineOf(request, await begin(companion)),
};
