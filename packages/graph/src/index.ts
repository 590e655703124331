export { Chance, evidentChances } from './chances.ts';
export { Place } from './component-search.ts';
export { Components, runsOf, sweepOrder } from './components.ts';
export type { Visitor } from './components.ts';
export { componentsWith, linkMembers } from './end-components.ts';
export type { EndComponents } from './end-components.ts';
export {
  choicesWithin,
  choicesWithout,
  complement,
  difference,
  indices,
  intersection,
  members,
  owners,
  TwoWayGraph,
  union,
  where,
} from './graph.ts';
export type { Graph, Mask } from './graph.ts';
export { endComponents, greatestChances } from './greatest.ts';
export { leastChances } from './least.ts';
export { NO_RANK, ranksTowards } from './ranks.ts';
export { canEarn, canReach, withinSteps } from './reach.ts';
export { endOf, shortestPath } from './shortest-path.ts';
export type { Path } from './shortest-path.ts';
export { finish, forwards } from './steps.ts';
export type { Steps } from './steps.ts';
