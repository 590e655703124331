import { Chance, members } from '@pincer/graph';
import type { Rates } from '@pincer/statespace';
import type { Answer, Demand } from '../../answer/answer.ts';
import { isQualitative, truthsByChance } from '../../answer/qualitative.ts';
import { StateValues } from '../../answer/state-values.ts';
import { opposite, type Mdp, type TimedQuery } from '../../reduce/query.ts';
import type { Run } from '../../run.ts';
import { refuseOtherMethods } from '../chain.ts';
import type { Automaton } from './automaton.ts';
import { Planner } from './plan.ts';
import { Rounds } from './rounds.ts';
import { Stretch } from './stretch.ts';
import type { Values } from './values.ts';

/** Bounds below this have lost their relative precision to underflow. */
const UNDERFLOW = 1e-270;

/** Answers an operator with a time bound on a Markov automaton, in which no strategy can stop time. */
export async function answerAutomaton(
  run: Run,
  mdp: Mdp,
  rates: Rates,
  query: TimedQuery,
  demand: Demand,
): Promise<Answer> {
  const { threshold } = demand;
  run.report({ phase: 'preprocess', entry: run.entry });
  run.note('graph');
  const known = new StateValues(run, demand, mdp.states, query);
  const isMarkovian = new Uint8Array(mdp.states);
  for (let state = 0; state < mdp.states; state++) isMarkovian[state] = rates.exit[state] === 0 ? 0 : 1;
  const automaton: Automaton = { run, mdp, rates, isMarkovian, onProgress: () => known.show() };
  const values = await new Planner(automaton, query.optimum).plan(query);
  if (!values) return known.answer();
  const { isZero } = values;
  for (let state = 0; state < mdp.states; state++) if (isZero[state]) known.upper[state] = 0;

  if (threshold && isQualitative(query, threshold)) {
    const chance = isZero.map((zero) => (zero ? Chance.zero : Chance.between));
    if (query.kind === 'timed-until') {
      const failure = await new Planner(automaton, opposite(query.optimum)).plan({
        ...query,
        negated: !query.negated,
      });
      if (!failure) return known.answer();
      for (const state of members(failure.isZero)) [chance[state], known.lower[state]] = [Chance.one, 1];
    }
    return { ...known.answer(), truths: truthsByChance(chance, threshold) };
  }
  known.show();
  if (known.isReached) return known.answer();
  const hasCurve =
    values instanceof Stretch &&
    demand.shown &&
    !('lower' in query && query.lower) &&
    known.wanted.includes(0);
  if (hasCurve) values.curvePoints = run.settings.curvePoints ?? 0;
  await tighten(run, values, known);
  return { ...known.answer(), curve: hasCurve ? values.curve : undefined };
}

/** Solves anew and ever more finely. Each round gives valid bounds, and the best of all are kept. */
async function tighten(run: Run, values: Values, known: StateValues): Promise<void> {
  refuseOtherMethods(run);
  const { wanted } = known;
  const rounds = new Rounds(known);
  do {
    const bounds = await values.boundsAt(wanted, rounds.accuracy);
    if (!bounds) return;
    wanted.forEach((state, index) => known.tighten(state, bounds.lower[index], bounds.upper[index]));
    known.show();
    if (known.isReached) return;
  } while (rounds.next(values.hasChoices));
  run.obstacle ??= wanted.some((state) => known.upper[state] < UNDERFLOW && !known.isReachedAt(state))
    ? 'the value is too small for doubles'
    : 'a bound in continuous time is solved in floats, whose rounding errors add up to that much';
}
