import { session } from '../check/job.ts';
import { spellingOf } from '../states/spelling.ts';
import type { GraphRequest } from './sketch.ts';
import { sketchOf } from './sketching.ts';
import { valuesOf } from './values.ts';

export const graphCalls = {
  graph: (property: number, request: GraphRequest) =>
    session.about(property, (it) => sketchOf(it, request, spellingOf(session.work))),
  values: (property: number, states: readonly number[], sweep?: number) =>
    session.about(property, (it) => valuesOf(it, states, sweep)),
};
