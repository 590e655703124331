import { difference, intersection, union, withinSteps, type Mask, type Steps } from '@pincer/graph';
import type { StateSpace } from '@pincer/statespace';
import type { AnyQuery, Mdp } from '../reduce/query.ts';
import type { Queries } from './queries.ts';

/** How many steps a query looks ahead. */
function stepsOf(query: AnyQuery, countsSteps: boolean): number {
  if ('steps' in query) return query.steps;
  return query.kind === 'until' && query.window && countsSteps ? query.window.to : Infinity;
}

/**
 * Widens the queries so that the value in `states` lies between them whatever follows the frontier. They rest on
 * the self-loops there, which earn nothing and reach no goal.
 */
export function* acrossFrontier(
  { frontier, depth, initialStates }: StateSpace,
  mdp: Mdp,
  queries: Queries,
  states: Uint32Array,
): Steps<Queries> {
  const { least, most } = queries;
  const steps = stepsOf(least, queries.measure === 'steps');
  if (!frontier || (steps <= depth && states.every((state) => state < initialStates))) return queries;

  if ('stay' in least && 'stay' in most) {
    // Where the until is still open at the frontier, it fails there at worst and succeeds at best.
    const [few, many] = least.negated ? [most, least] : [least, most];
    const won = intersection(frontier, many.stay);
    const failing = { ...few, stay: difference(few.stay, frontier) };
    const succeeding = { ...many, goal: union(many.goal, won), won };
    return least.negated
      ? { ...queries, least: succeeding, most: failing }
      : { ...queries, least: failing, most: succeeding };
  }
  if ('holds' in least && 'holds' in most) {
    // All the time beyond the frontier is spent outside the states at worst, and in them at best.
    const never = { ...least, holds: difference(least.holds, frontier) };
    return { ...queries, least: never, most: { ...most, holds: union(most.holds, frontier) } };
  }
  // At best the goal is reached there. At worst it never is, and the self-loop makes that reward infinite.
  if (least.kind === 'reach') return { ...queries, least: { ...least, goal: union(least.goal, frontier) } };

  // Nothing more is earned or observed at worst. No bound above holds where the frontier may be left in time.
  const unbounded: Mask = yield* withinSteps(mdp.graph, frontier, steps - 1);
  const lowered =
    least.kind === 'timed-instant'
      ? { ...least, observed: least.observed.map((number, state) => (frontier[state] ? 0 : number)) }
      : 'observed' in least
        ? { ...least, lost: frontier }
        : least;
  return { ...queries, least: lowered, most: least === most ? lowered : most, unbounded };
}
