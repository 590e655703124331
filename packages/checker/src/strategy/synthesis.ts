import { InputError, type Formula, type Model } from '@pincer/language';
import { Rational, type Interval } from '@pincer/numeric';
import { AUTO } from '@pincer/solver';
import { indices } from '../evaluate/evaluator.ts';
import { slotsOf } from '../answer/discrete.ts';
import type { Queries } from '../evaluate/queries.ts';
import { outermost, type Quantity } from '../evaluate/shape.ts';
import { isDiscrete, type Mdp } from '../reduce/query.ts';
import { everySlot, planStage, type Stage } from '../reduce/stage.ts';
import type { Strategy } from '../result.ts';
import type { Run } from '../run.ts';
import { solveStage } from '../solve/policy.ts';
import { isNarrow, valueAt, type Request, type Solved } from '../solve/solved.ts';
import { induce, liftChoices } from './lift.ts';
import { unfold, type Unfolded } from './unfold.ts';

/** The widths to which the direct methods solve, where the choices from iteration are not good enough. */
const DIRECT_WIDTHS = [1e-30, 0];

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

/**
 * Finds a strategy and bounds what it achieves from the initial states, by checking the chain that it induces.
 * If that is not within ε of the optimum, as on stiff models where doubles cannot tell the choices apart, it
 * takes the choices from long floats and then from exact arithmetic. Gives undefined if it was interrupted.
 */
export async function synthesise(
  run: Run,
  mdp: Mdp,
  initial: number,
  quantity: Quantity,
  queries: Queries,
): Promise<Strategy | undefined> {
  const { maxStates, epsilon, absolute } = run.settings;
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
  const unfolded = await run.drive(unfold(mdp, query, initial, maxStates));
  if (run.interruption) return undefined;
  if (!unfolded)
    throw InputError.of('limit', `a strategy for this bound has more than ${maxStates} entries`, quantity.at);

  const states = indices(initial);
  const requestFor = (stage: Stage, watched: Uint32Array): Request => ({
    stage,
    variant: AUTO,
    goal: { kind: 'width', epsilon: epsilon / 4, absolute },
    watched,
  });
  const stage = await run.drive(planStage(unfolded.mdp, unfolded.query, 'loops'));
  if (!stage) return undefined;
  const request = requestFor(stage, everySlot(stage));
  const optimal = await solveStage(run, request);

  const check = async (solved: Solved) => {
    const choices = await run.drive(liftChoices(unfolded.mdp, stage, solved));
    if (!choices) return undefined;
    const { chain, query } = induce(unfolded.mdp, unfolded.query, choices);
    const induced = await run.drive(planStage(chain, query, 'all'));
    if (!induced) return undefined;
    const result = await solveStage(run, requestFor(induced, slotsOf(induced, states)));
    const values = Array.from(states, (state) => valueAt(result, induced.slot[state]));
    const isOptimal = values.every((value, state) =>
      isNarrow(value.hull(valueAt(optimal, stage.slot[state])), run.settings),
    );
    return { choices, isOptimal, achieves: values.reduce((hull, value) => hull.hull(value)) };
  };
  let found = await check(optimal);
  for (const width of DIRECT_WIDTHS) {
    if (!found || found.isOptimal) break;
    const goal = { kind: 'width', epsilon: width, absolute: false } as const;
    const direct = await solveStage(run, { ...request, goal, iterated: optimal.bounds });
    if (!direct.choices) break;
    found = await check(direct);
  }
  return !found || run.interruption
    ? undefined
    : strategyOf(mdp, unfolded, found.choices, found.achieves, quantity, queries.unit);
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
        else if (!memory.isOver || memory.spent[at] < memory.last) {
          yield {
            state: memory.state[at],
            spent: unit.multiply(Rational.of(memory.spent[at])),
            choice: original(at),
          };
        }
      }
    },
  };
}
