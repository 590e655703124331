import type { Trace } from '@pincer/language';
import type { Work } from '../../work/work.ts';
import { session } from '../check/job.ts';
import { replay } from './replay.ts';
import { walk, type WalkRequest } from './walk.ts';

export const simulatorCalls = {
  walk: (request: WalkRequest) => walk(request, session),
  /** Walking it draws its delays, which then stay. */
  replay: (work: Work, trace: Trace) => walk({ work, property: 0, path: replay(work, trace) }, session).path,
};
