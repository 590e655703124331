import type { Mask, Steps } from '@pincer/graph';
import { isCoSafe, negation } from '@pincer/ltl';
import type { StateSpace } from '@pincer/statespace';
import type { Answer } from '../answer/answer.ts';
import { possibleGoal, productsOf, type Factors } from '../automata/product.ts';
import { carriedOver, pairedMdp } from '../reduce/pairs.ts';
import type { Mdp, Query } from '../reduce/query.ts';
import type { Product } from '../result.ts';
import type { Queries } from './queries.ts';
import type { Quantity } from './shape.ts';

/**
 * An operator over an LTL formula as reachability in a product. A jump is the automaton's choice, which may only help
 * to accept. So a least probability is that of the negation failing, unless one of the two needs no jumps.
 */
export function* liftedQueries(
  space: StateSpace,
  mdp: Mdp,
  quantity: Quantity,
  factors: Omit<Factors, 'isNegated'>,
): Steps<Queries> {
  const { optimum } = quantity;
  const { formula } = factors.path;
  const earnings = quantity.kind === 'reward' ? space.earnings(quantity.reward) : undefined;
  const isNegated = !isCoSafe(formula) && (optimum === 'min' || isCoSafe(negation(formula)));
  const { surely, possibly } = yield* productsOf({ ...factors, isNegated });
  const lift = (product: Product, goal: Mask) => {
    const paired = pairedMdp(mdp, product);
    const query: Query = earnings
      ? { kind: 'reach', optimum, earnings: carriedOver(product, earnings, 0), goal }
      : { kind: 'until', optimum, negated: isNegated, stay: paired.everyState(), goal };
    return { query, product, mdp: paired };
  };
  const few = lift(surely, surely.goal);
  const many = surely === possibly && !surely.unexplored ? few : lift(possibly, possibleGoal(possibly));
  const [least, most] = isNegated || earnings ? [many, few] : [few, many];
  return { least: least.query, most: most.query, lifted: { least, most } };
}

/** An answer on a product whose roots are the first states of the model, as one on the model. */
export function onModel(answer: Answer, states: number): Answer {
  if (!answer.truths) return answer;
  const truths = new Uint8Array(states);
  truths.set(answer.truths.subarray(0, states));
  return { ...answer, truths };
}
