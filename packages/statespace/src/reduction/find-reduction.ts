import type { Model } from '@pincer/language';
import { deadVariables } from './dead-variables.ts';
import { dependencesOf } from './dependences.ts';
import { Outline, type Observed } from './outline.ts';
import type { Reduction } from './representatives.ts';
import { symmetriesOf } from './symmetry.ts';

/** Looking for a reduction takes about as long as reading the text did, so a larger model is not analysed. */
const MAX_SIZE = { variables: 1024, parts: 20_000 };

/**
 * Proves from the text of a model without clocks that certain states behave alike: in what is observed of them, in their steps
 * and in their faults. Gives undefined if it finds none.
 */
export function* findReduction(model: Model, observed: Observed): Generator<void, Reduction | undefined> {
  if (model.type === 'pta' || model.variables.length > MAX_SIZE.variables || partsOf(model) > MAX_SIZE.parts)
    return undefined;
  const outline = new Outline(model, observed);
  const dependences = yield* dependencesOf(outline);
  // Whether that is warned of depends on the order of evaluation, which the analyses disregard.
  if (outline.facts.mayAbsorbInfinity) return undefined;
  const { irrelevant, controls } = yield* deadVariables(outline, dependences);
  const symmetries = yield* symmetriesOf(outline);
  return irrelevant.length + controls.length + symmetries.length > 0
    ? { irrelevant, controls, symmetries }
    : undefined;
}

function partsOf({ automata, synchronisations }: Model): number {
  let parts = synchronisations.length;
  for (const { commands } of automata) {
    for (const { destinations } of commands)
      for (const { assignments } of destinations) parts += 1 + assignments.length;
  }
  return parts;
}
