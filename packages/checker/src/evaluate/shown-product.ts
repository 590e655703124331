import { indices } from '@pincer/graph';
import type { Formula } from '@pincer/language';
import { productOf } from '../automata/product.ts';
import type { Explored } from '../exploration.ts';
import type { ShownProduct } from '../result.ts';
import type { Run } from '../run.ts';
import { Evaluator } from './evaluator.ts';
import { isQuantity, ltlPathOf, partsOf } from './shape.ts';

/** The product from the initial states for the first operator of a property that has an automaton. */
export async function shownProduct(
  run: Run,
  { space, mdp }: Explored,
  formula: Formula,
): Promise<ShownProduct | undefined> {
  const evaluator = new Evaluator(run, space, mdp, run.settings.epsilon);
  const roots = indices(space.initialStates);
  const operator = partsOf(formula).find(ltlPathOf);
  const isOfPaths = operator?.kind === 'quantifier';
  const product = isOfPaths
    ? await run.drive(productOf(await evaluator.factors(operator, roots), false))
    : operator && isQuantity(operator) && (await evaluator.queries(operator, roots))?.lifted?.least.product;
  return product ? { ...product, isOfPaths } : undefined;
}
