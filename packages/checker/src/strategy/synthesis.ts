import { InputError, type Formula, type Model } from '@pincer/language';
import { Rational, type Interval } from '@pincer/numeric';
import type { Queries } from '../evaluate/queries.ts';
import { outermost, type Quantity } from '../evaluate/shape.ts';
import { isDiscrete, type Mdp } from '../reduce/query.ts';
import type { Strategy } from '../result.ts';
import type { Run } from '../run.ts';
import { bestChoices } from './choices.ts';
import { controllerOf } from './controller.ts';
import { unfold, type Unfolded } from './unfold.ts';

const NO_STRATEGY: Partial<Record<Model['type'], string>> = {
  dtmc: 'a DTMC has no choices, so it has no strategy',
  ctmc: 'a CTMC has no choices, so it has no strategy',
  pta: 'strategies for PTAs are not supported',
};

/** The operator to find a strategy for. Refuses a model or property that has none. */
export function strategyQuantity(model: Model, formula: Formula): Quantity {
  const refusal = NO_STRATEGY[model.type];
  if (refusal) throw InputError.of('unsupported', refusal, model.at);
  const quantity = outermost(formula);
  if (!quantity)
    throw InputError.of('unsupported', 'a strategy needs a property that is one P or R operator', formula.at);
  return quantity;
}

/** Finds a strategy, with the memory that its operator needs. Gives undefined if it was interrupted. */
export async function synthesise(
  run: Run,
  mdp: Mdp,
  initial: number,
  quantity: Quantity,
  queries: Queries,
): Promise<Strategy | undefined> {
  const { maxStates } = run.settings;
  if (run.interruption) return undefined;
  if (queries.least !== queries.most) {
    throw InputError.of(
      'unsupported',
      'no strategy can be checked while a nested formula is unknown in some state',
      quantity.at,
    );
  }
  const { least: query } = queries;
  if (!isDiscrete(query)) {
    const cause = 'strategies for the long run and for bounds in continuous time are not supported';
    throw InputError.of('unsupported', cause, quantity.at);
  }
  run.report({ phase: 'strategy', entry: run.entry });
  const lifted = queries.lifted?.least;
  const unfolded = await run.drive(unfold(lifted?.mdp ?? mdp, query, initial, maxStates));
  if (run.interruption) return undefined;
  if (!unfolded)
    throw InputError.of('limit', `a strategy for this bound has more than ${maxStates} entries`, quantity.at);

  const found = await bestChoices(run, unfolded, initial);
  if (!found) return undefined;
  const { choices, achieves, optimum } = found;
  if (!lifted) return strategyOf(mdp, unfolded, choices, achieves, quantity, queries.unit);
  const controller = await run.drive(controllerOf(lifted.product, choices, initial));
  // After a wrong jump a run may still satisfy the formula, though not more often than under the best strategy.
  return controller && { measure: 'automaton', controller, achieves: achieves.hull(optimum) };
}

function strategyOf(
  mdp: Mdp,
  { mdp: product, memory }: Unfolded,
  choices: Uint32Array,
  achieves: Interval,
  quantity: Quantity,
  unit = Rational.ONE,
): Strategy {
  const original = (at: number): number => {
    const state = memory ? memory.state[at] : at;
    return mdp.graph.choiceStart[state] + choices[at] - product.graph.choiceStart[at];
  };
  const bound =
    quantity.kind === 'probability' && quantity.path.kind === 'until' ? quantity.path.bound : undefined;
  return {
    measure: memory && (typeof bound?.measure === 'object' ? 'reward' : 'steps'),
    achieves,
    choice(state, spent = Rational.ZERO) {
      const at = memory
        ? memory.index.get(state, Math.min(Number(spent.divide(unit).floor().numerator), memory.last))
        : state;
      return at >= 0 ? original(at) : mdp.graph.choiceStart[state];
    },
    *entries() {
      for (let at = 0; at < product.states; at++) {
        if (!memory) yield { state: at, choice: original(at) };
        else if (!memory.isOver || memory.memory[at] < memory.last) {
          yield {
            state: memory.state[at],
            spent: unit.multiply(Rational.of(memory.memory[at])),
            choice: original(at),
          };
        }
      }
    },
  };
}
