import { canReach, indices, type Graph, type Mask, type Steps } from '@pincer/graph';
import { FALSE, TRUE, UNKNOWN, type Truths } from '../answer/truth.ts';
import type { Product } from '../result.ts';
import { possibleGoal, productsOf, type Factors } from './product.ts';

/** The graph with each branch as a choice of its own. A strategy then picks the very path, and an end component is any cycle. */
export function everyPath({ choiceStart, branchStart, target }: Graph): Graph {
  return {
    choiceStart: choiceStart.map((choice) => branchStart[choice]),
    branchStart: indices(target.length + 1),
    target,
  };
}

/** For each root, whether some path from it satisfies the formula. If that is negated, whether none does. */
export function* quantify(factors: Factors): Steps<Truths> {
  const { surely, possibly } = yield* productsOf(factors);
  const reaching = ({ graph }: Product, goal: Mask): Steps<Mask> =>
    canReach(graph, goal, new Uint8Array(graph.states).fill(1));
  const sure = yield* reaching(surely, surely.goal);
  const isKnown = surely === possibly && !surely.unexplored;
  const possible = isKnown ? sure : yield* reaching(possibly, possibleGoal(possibly));
  const [found, none] = factors.isNegated ? [FALSE, TRUE] : [TRUE, FALSE];
  const truths = new Uint8Array(factors.graph.choiceStart.length - 1);
  factors.roots.forEach(
    (state, root) => (truths[state] = sure[root] ? found : possible[root] ? UNKNOWN : none),
  );
  return truths;
}
