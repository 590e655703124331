import { indices } from '@pincer/graph';
import { carriedOver, pairedMdp, pairUp, type Memory, type Pairs } from '../reduce/pairs.ts';
import type { Mdp, Query } from '../reduce/query.ts';

/** An unbounded query on an MDP whose states remember what has been spent, if anything. */
export interface Unfolded {
  readonly mdp: Mdp;
  readonly query: Query;
  /** The original state and the cost spent, for each state; absent if the query was unbounded already. */
  readonly memory?: Pairs & {
    /** From this cost on, nothing more is remembered; if `isOver`, nothing more matters either. */
    readonly last: number;
    readonly isOver: boolean;
  };
}

/** Gives undefined if there would be more than `maxStates` states. The first `initial` keep their numbers. */
export function* unfold(
  mdp: Mdp,
  query: Query,
  initial: number,
  maxStates: number,
): Generator<void, Unfolded | undefined> {
  const window = query.kind === 'until' ? query.window : undefined;
  if (!window && !('steps' in query)) return { mdp, query };
  const isOver = window?.to !== Infinity;
  const steps = 'steps' in query ? query.steps + (query.kind === 'instant' ? 1 : 0) : 0;
  const last = !window ? steps : isOver ? Math.max(window.to + 1, 0) : window.from;

  const spending: Memory = {
    start: () => 0,
    after: (spent, branch) => Math.min(spent + (window ? window.cost[branch] : 1), last),
    isOver: (_, spent) => isOver && spent === last,
  };
  const pairs = yield* pairUp(mdp.graph, indices(initial), spending, (states) => states <= maxStates);
  if (!pairs) return undefined;
  const [unfolded, memory] = [pairedMdp(mdp, pairs), { ...pairs, last, isOver }];
  return { mdp: unfolded, query: unboundedQuery(query, unfolded, memory), memory };
}

function unboundedQuery(query: Query, mdp: Mdp, pairs: NonNullable<Unfolded['memory']>): Query {
  const { state, memory: spent, last, source } = pairs;
  const { optimum } = query;
  const where = (holds: (original: number, cost: number) => boolean | number): Uint8Array =>
    new Uint8Array(mdp.states).map((_, at) => Number(holds(state[at], spent[at])));
  switch (query.kind) {
    case 'until': {
      const { from = 0, to = Infinity } = query.window ?? {};
      const stay = where((original, cost) => cost <= to && query.stay[original]);
      const goal = where((original, cost) => from <= cost && cost <= to && query.goal[original]);
      return { kind: 'until', optimum, negated: query.negated, stay, goal };
    }
    case 'next': {
      const goal = where((original, cost) => cost === last && query.observed[original]);
      return { kind: 'until', optimum, negated: false, stay: mdp.everyState(), goal };
    }
    case 'cumulative':
      return {
        kind: 'reach',
        optimum,
        goal: where((_, cost) => cost === last),
        earnings: carriedOver(pairs, query.earnings, 0),
      };
    case 'instant': {
      // The value is earned on one more step.
      const { choiceStart, branchStart } = mdp.graph;
      const earnings = new Uint32Array(source.length);
      spent.forEach((cost, at) => {
        if (cost === query.steps)
          earnings.fill(
            query.observed[state[at]],
            branchStart[choiceStart[at]],
            branchStart[choiceStart[at + 1]],
          );
      });
      return { kind: 'reach', optimum, goal: where((_, cost) => cost === last), earnings };
    }
    default:
      return query;
  }
}
