import type { Advice } from '../check/answer.ts';
import { checkFurther } from '../check/single.ts';
import type { FurtherRun, Job } from '../check/task.ts';
import { spellingOf } from '../states/spelling.ts';
import { range } from '../states/state-details.ts';
import { automatonChart, memoryName, productChart, type Chart, type TooLarge } from './charts.ts';

const MOST_LISTED = 60;

export interface Construction {
  readonly automaton: Chart | TooLarge;
  readonly product: Chart | TooLarge;
  /** What the automaton's first states ask of the rest of a path. */
  readonly states: readonly { readonly name: string; readonly asks: string }[];
  readonly isNegated: boolean;
  readonly isOfPaths: boolean;
}

/** The automaton of the first operator of a property that has one, and its product with the model. */
export async function constructionOf(request: FurtherRun, job: Job): Promise<Construction | Advice> {
  const { product, space } = await checkFurther(request, { product: true }, job);
  if (!product || !space) {
    return {
      cause: 'A path with one operator needs no automaton. This view is for E, A and nested paths, such as',
      example: 'Pmax=? [ G F … ]',
    };
  }
  const { automaton, names, isNegated, isOfPaths } = product;
  return {
    automaton: automatonChart(product),
    product: productChart(product, space, spellingOf(request.work)),
    states: range(0, Math.min(automaton.size, MOST_LISTED)).map((state) => ({
      name: memoryName(state),
      asks: automaton.describe(state, names),
    })),
    isNegated,
    isOfPaths,
  };
}
