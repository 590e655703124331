import type { Steps } from '@pincer/graph';
import { Rational, toFloat } from '@pincer/numeric';
import { BATCH, type Ctmc } from './ctmc.ts';
import type { PhaseSolver } from './phases.ts';
import { stepCost, steppingCost } from './stepping.ts';
import { Surveyor } from './survey.ts';
import { isWithin, type Tolerance } from './transient.ts';

/** Up to this many operations, all states are taken at once. */
const CHEAP = 3e6;
/** Beyond these shares of the whole, of its states and of its cost, no part is looked for. */
const SHARES = { wanted: 1 / 16, states: 1 / 2, surveys: 1 / 4 };
/** The mass at which a survey admits a state: at first, at least, and the range of its fall from one to the next. */
const ADMISSION = { first: 1e-5, least: 1e-290, fall: [1e-5, 1 / 4] };
/** The share of the width that is left to the states outside. */
const ESCAPE_SHARE = 1 / 8;
/** Each part that is solved is this much larger than the last. */
const GROWTH = 1.5;
/** Only the whole can prove that it has settled, so it is tried if this share of a costly part buys so many steps. */
const TRIAL = { share: 1 / 8, from: 3e8, steps: 2000 };

/** Solves on growing parts of the states that carry the probability, and in the end on all that can be reached. */
export async function solveInParts(solver: PhaseSolver, tolerance: Tolerance): Promise<void> {
  const { run, ctmc, plan, from } = solver;
  if (plan.phases.length === 0) return solver.solveEnd(from, tolerance);
  const whole = await prepare(solver, ctmc.reachable(plan.phases[0].chance, from));
  if (!whole) return;
  await solver.solveEnd(whole, tolerance);
  const isSmall =
    run.environment.smallStates === undefined ? undefined : whole.length <= run.environment.smallStates;
  const mayPay = !isSmall && (isSmall === false || from.length <= whole.length * SHARES.wanted);
  if (mayPay && (await tryParts(solver, whole, tolerance, isSmall === false))) return;
  if (!solver.isOver) await solver.solve(whole, tolerance);
}

function prepare<T>({ run }: PhaseSolver, work: Steps<T>): Promise<T | undefined> {
  return run.timed('preprocess', () => run.drive(work));
}

/** Says whether a part reached the width. If `isEager`, parts are tried whatever they cost. */
async function tryParts(
  solver: PhaseSolver,
  whole: Uint32Array,
  tolerance: Tolerance,
  isEager: boolean,
): Promise<boolean> {
  const { run, ctmc, plan, from, values } = solver;
  const [{ chance }] = plan.phases;
  const time = toFloat(
    plan.phases.reduce((sum, phase) => sum.add(phase.time), Rational.ZERO),
    'up',
  );
  const all = await prepare(solver, sizeOf(ctmc, whole, time));
  if (!all || (all.cost < CHEAP && !isEager)) return false;
  const worth = new Float64Array(ctmc.states);
  for (const state of whole) worth[state] = solver.end(state)[1];
  const surveyor = new Surveyor({ ctmc, chance, from, time, worth });
  const mostStates = isEager ? whole.length - 1 : whole.length * SHARES.states;
  const budget = isEager ? Infinity : all.cost * SHARES.surveys;
  const widthFor = (value: number): number =>
    Math.max(tolerance.epsilon, Number.EPSILON) * (tolerance.absolute ? 1 : value);
  let [allowed, solvedStates, hasTriedWhole] = [Infinity, 0, false];
  for (let least = ADMISSION.first; least > ADMISSION.least && !solver.isOver;) {
    const before = surveyor.spent;
    const survey = await prepare(
      solver,
      surveyor.survey(least, mostStates, Math.min(budget, before + run.workLeft)),
    );
    run.work += surveyor.spent - before;
    if (!survey) return false;
    const { states, escape, value } = survey;
    const wanted = (): number => Math.min(allowed, (widthFor(value) * ESCAPE_SHARE) / plan.ceiling);
    if (escape <= wanted() && states.length >= solvedStates * GROWTH) {
      const trial = ((await prepare(solver, sizeOf(ctmc, states, time)))?.cost ?? 0) * TRIAL.share;
      if (!hasTriedWhole && trial > Math.max(TRIAL.from, TRIAL.steps * stepCost(all.branches))) {
        hasTriedWhole = true;
        await solver.solve(whole, tolerance, undefined, trial);
        if (solver.isOver) break;
      }
      await solver.solve(states, tolerance, states);
      const { lower, upper } = values;
      const wide = from.filter((state) => !isWithin(upper[state] - lower[state], lower[state], tolerance));
      if (wide.length === 0 && values.goal.kind === 'threshold') return true;
      // The estimate was too hopeful, by about this factor.
      const factor = wide.reduce(
        (most, state) => Math.min(most, widthFor(lower[state]) / (upper[state] - lower[state])),
        1,
      );
      [allowed, solvedStates] = [escape * Math.max(factor / 4, 1e-12), states.length];
    }
    least *= Math.min(Math.max(wanted() / escape / 4 || 0, ADMISSION.fall[0]), ADMISSION.fall[1]);
  }
  return solver.isOver;
}

/** About what uniformisation has to do on some states. */
function* sizeOf(ctmc: Ctmc, states: Uint32Array, time: number): Steps<{ branches: number; cost: number }> {
  let [branches, fastest] = [0, 0];
  for (let at = 0; at < states.length; at++) {
    const state = states[at];
    branches += ctmc.branchStart[state + 1] - ctmc.branchStart[state] + 1;
    fastest = Math.max(fastest, ctmc.roughExit(state));
    if (at % BATCH === 0) yield;
  }
  return { branches, cost: steppingCost(branches, fastest * time) };
}
