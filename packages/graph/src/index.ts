export { sweepOrder } from './components.ts';
export { componentsWith, endComponents, linkMembers } from './end-components.ts';
export type { EndComponents } from './end-components.ts';
export {
  choicesWithin,
  choicesWithout,
  complement,
  difference,
  intersection,
  members,
  owners,
  TwoWayGraph,
  union,
} from './graph.ts';
export type { Graph, Mask } from './graph.ts';
export { canReach, certaintiesMax, certaintiesMin, withinSteps } from './reach.ts';
export type { Certainties } from './reach.ts';
export { backwards, finish, forwards } from './steps.ts';
export type { Steps } from './steps.ts';
