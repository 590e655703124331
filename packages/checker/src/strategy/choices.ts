import { indices } from '@pincer/graph';
import type { Interval } from '@pincer/numeric';
import { AUTO } from '@pincer/solver';
import { slotsOf } from '../answer/discrete.ts';
import { everySlot, planStage, type Stage } from '../reduce/stage.ts';
import type { Run } from '../run.ts';
import { solveStage } from '../solve/policy.ts';
import { isNarrow, valueAt, type Request, type Solved } from '../solve/solved.ts';
import { induce, liftChoices } from './lift.ts';
import type { Unfolded } from './unfold.ts';

/** The widths to which the direct methods solve, where the choices from iteration are not good enough. */
const DIRECT_WIDTHS = [1e-30, 0];

export interface Choices {
  /** By state. */
  readonly choices: Uint32Array;
  /** Over the initial states, the value of the chain that they induce, and the best value of all. */
  readonly achieves: Interval;
  readonly optimum: Interval;
}

function hullOf(values: readonly Interval[]): Interval {
  return values.reduce((hull, value) => hull.hull(value));
}

/**
 * Finds choices and bounds what they achieve from the initial states, by checking the chain that they induce.
 * If that is not within ε of the optimum, as on stiff models where doubles cannot tell the choices apart, it
 * takes them from long floats and then from exact arithmetic. Gives undefined if it was interrupted.
 */
export async function bestChoices(
  run: Run,
  unfolded: Unfolded,
  initial: number,
): Promise<Choices | undefined> {
  const { epsilon, absolute } = run.settings;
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
    return { choices, isOptimal, achieves: hullOf(values) };
  };
  let found = await check(optimal);
  for (const width of DIRECT_WIDTHS) {
    if (!found || found.isOptimal) break;
    const goal = { kind: 'width', epsilon: width, absolute: false } as const;
    const direct = await solveStage(run, { ...request, goal, iterated: optimal.bounds });
    if (!direct.choices) break;
    found = await check(direct);
  }
  const optimum = hullOf(Array.from(states, (state) => valueAt(optimal, stage.slot[state])));
  return found && !run.interruption
    ? { choices: found.choices, achieves: found.achieves, optimum }
    : undefined;
}
