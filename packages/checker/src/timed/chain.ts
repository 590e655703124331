import { Chance } from '@pincer/graph';
import { InputError } from '@pincer/language';
import { isPaperVariant } from '@pincer/solver';
import type { Rates } from '@pincer/statespace';
import type { Answer, Demand } from '../answer/answer.ts';
import { variantOf } from '../answer/discrete.ts';
import { isQualitative, truthsByChance } from '../answer/qualitative.ts';
import { StateValues } from '../answer/state-values.ts';
import { type Mdp, type TimedQuery } from '../reduce/query.ts';
import type { Run } from '../run.ts';
import { Ctmc } from './ctmc.ts';
import { solveOnFewStates } from './growth.ts';
import { PhaseSolver } from './phases.ts';
import { planOf } from './plan.ts';

/** A threshold names no width, so these are tried in turn. */
const THRESHOLD_WIDTHS = [1e-5, 1e-14];
/** Bounds below this have lost their relative precision to underflow. */
const UNDERFLOW = 1e-270;

/** Answers an operator with a time bound on a CTMC. */
export async function answerChain(
  run: Run,
  mdp: Mdp,
  rates: Rates,
  query: TimedQuery,
  demand: Demand,
): Promise<Answer> {
  const { threshold } = demand;
  run.report({ phase: 'preprocess', entry: run.entry });
  run.note('graph');
  const values = new StateValues(run, demand, mdp.states, query);
  const ctmc = new Ctmc(mdp, rates);
  const plan = await run.timed('preprocess', () => run.drive(planOf(ctmc, query)));
  if (!plan) return values.answer();
  const { chance, ceiling } = plan;
  for (let state = 0; state < chance.length; state++)
    values.tighten(state, chance[state] === Chance.one ? 1 : 0, chance[state] === Chance.zero ? 0 : ceiling);
  values.precise = plan.exact;
  values.show();
  if (threshold && isQualitative(query, threshold))
    return { ...values.answer(), truths: truthsByChance(chance, threshold) };

  const solver = new PhaseSolver(run, ctmc, plan, values, demand);
  if (!solver.isDone && plan.phases.length > 0) refuseOtherMethods(run);
  for (const epsilon of threshold ? THRESHOLD_WIDTHS : [demand.epsilon]) {
    if (solver.isOver) break;
    const tolerance = { epsilon, absolute: !threshold && run.settings.absolute };
    await (plan.phases.length > 0
      ? solveOnFewStates(solver, tolerance)
      : solver.solveEnd(solver.from, tolerance));
  }
  if (!values.isReached && !run.interruption) run.obstacle ??= obstacleOf(run, values, solver);
  return { ...values.answer(), curve: solver.curve };
}

export function refuseOtherMethods(run: Run): void {
  const { method } = run.settings;
  const refuse = (cause: string): InputError =>
    InputError.of('unsupported', `${cause}; use the method auto`, run.entry.at);
  if (method === 'exact')
    throw refuse(
      'with a bound in continuous time the value is in general transcendental, and so no fraction',
    );
  if (isPaperVariant(variantOf(run)))
    throw refuse(
      `a bound in continuous time takes a weighted sum of steps, which the method ${method} lacks`,
    );
}

function obstacleOf(run: Run, values: StateValues, solver: PhaseSolver): string {
  if (solver.isOutOfWork) return 'the limit on work was met before the time bound was';
  const { wanted, upper } = values;
  if (wanted.some((state) => upper[state] < UNDERFLOW && !values.isReachedAt(state)))
    return 'the value is too small for doubles';
  run.needsLongerEnclosures ||= solver.ctmc.isCoarse;
  return 'a bound in continuous time is solved in floats, whose rounding errors add up to that much';
}
