import { session } from '../check/job.ts';
import { drawGraph, type GraphRequest } from './drawing.ts';

export const graphCalls = {
  graph: (property: number, request: GraphRequest) => session.about(property, (it) => drawGraph(it, request)),
  bounds: (property: number, states: readonly number[]) =>
    session.about(property, (it) => it.briefBounds(states)),
};
