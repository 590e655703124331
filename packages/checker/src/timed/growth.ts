import type { PhaseSolver } from './phases.ts';
import { Region, type Size } from './region.ts';
import { stepCost } from './stepping.ts';
import { Surveyor } from './survey.ts';
import { isWithin, type Tolerance } from './transient.ts';

/** Up to this many operations, all states are taken as they are. */
const CHEAP = 3e6;
/** A round of lumping costs about so many steps, and all rounds may take this share of the whole's cost. */
const LUMPING = { steps: 4, share: 1 / 8, mostRounds: 32 };
/** Beyond these shares of the whole, of its states and of its cost, no part is looked for. */
const SHARES = { wanted: 1 / 16, states: 1 / 2, surveys: 1 / 4 };
/** The mass at which a survey admits a state: at first, at least, and the range of its fall from one to the next. */
const ADMISSION = { first: 1e-5, least: 1e-290, fall: [1e-5, 1 / 4] };
/** The share of the width that is left to the states outside. */
const ESCAPE_SHARE = 1 / 4;
/** Each part that is solved is this much larger than the last, and aims at no less than this share of its escape. */
const GROWTH = { states: 1.5, escape: 1e-12 };
/** Only the whole can prove that it has settled, so it is tried if this share of a costly part buys so many steps. */
const TRIAL = { share: 1 / 8, from: 3e8, steps: 2000 };

/**
 * Solves on as few states as will do. Those that behave alike are lumped. Then come growing parts of those that carry
 * the probability, and in the end all.
 */
export async function solveOnFewStates(solver: PhaseSolver, tolerance: Tolerance): Promise<void> {
  const { run, ctmc, plan, from } = solver;
  const states = await solver.prepare(ctmc.reachable(plan.phases[0].chance, from));
  if (!states) return;
  let region = new Region(ctmc, plan.phases, await solver.solveEnd(states, tolerance), from, states);
  const isEager = states.length > (run.environment.smallStates ?? Infinity);
  let size = await solver.prepare(region.sizeOf(states));
  if (size && (isEager || size.cost > CHEAP)) {
    const affordable = (size.cost * LUMPING.share) / (LUMPING.steps * stepCost(size.branches));
    const rounds = Math.min(isEager ? Infinity : affordable, LUMPING.mostRounds);
    region = (await solver.prepare(region.lumped(rounds))) ?? region;
    if (region.states !== states) size = await solver.prepare(region.sizeOf(region.states));
  }
  if (!size) return;
  const mayPay = size.cost > CHEAP && region.from.length <= region.states.length * SHARES.wanted;
  if ((isEager || mayPay) && (await tryParts(solver, region, size, tolerance, isEager))) return;
  if (!solver.isOver) await solver.solve(region, region.states, tolerance);
}

/** Says whether a part reached the width. If `isEager`, parts are tried whatever they cost. */
async function tryParts(
  solver: PhaseSolver,
  region: Region,
  whole: Size,
  tolerance: Tolerance,
  isEager: boolean,
): Promise<boolean> {
  const { run, plan, values } = solver;
  const { ctmc, from, time } = region;
  const surveyor = new Surveyor({ ctmc, from, time, chance: plan.phases[0].chance, worth: region.end.upper });
  const mostStates = isEager ? region.states.length - 1 : region.states.length * SHARES.states;
  const budget = Math.min(isEager ? Infinity : whole.cost * SHARES.surveys, run.workLeft * SHARES.surveys);
  const widthFor = (value: number): number =>
    Math.max(tolerance.epsilon, Number.EPSILON) * (tolerance.absolute ? 1 : value);
  let [allowed, solvedStates, hasTriedWhole] = [Infinity, 0, false];
  for (let least = ADMISSION.first; least > ADMISSION.least && !solver.isOver;) {
    const before = surveyor.spent;
    const survey = await solver.prepare(surveyor.survey(least, mostStates, budget));
    run.work += surveyor.spent - before;
    if (!survey) return false;
    const { states, escape, value } = survey;
    const aim = (): number => Math.min(allowed, (widthFor(value) * ESCAPE_SHARE) / plan.ceiling);
    if (escape <= aim() && states.length >= solvedStates * GROWTH.states) {
      const trial = ((await solver.prepare(region.sizeOf(states)))?.cost ?? 0) * TRIAL.share;
      if (!hasTriedWhole && trial > Math.max(TRIAL.from, TRIAL.steps * stepCost(whole.branches))) {
        hasTriedWhole = true;
        await solver.solve(region, region.states, tolerance, trial);
        if (solver.isOver) break;
      }
      await solver.solve(region, states, tolerance);
      const { lower, upper } = values;
      const wide = from.filter((state) => !isWithin(upper[state] - lower[state], lower[state], tolerance));
      if (wide.length === 0 && values.goal.kind === 'threshold') return true;
      // The estimate was too hopeful, by about this factor.
      const factor = wide.reduce(
        (least, state) => Math.min(least, widthFor(lower[state]) / (upper[state] - lower[state])),
        1,
      );
      [allowed, solvedStates] = [escape * Math.max(factor * ESCAPE_SHARE, GROWTH.escape), states.length];
    }
    least *= Math.min(Math.max(aim() / escape / 8 || 0, ADMISSION.fall[0]), ADMISSION.fall[1]);
  }
  return solver.isOver;
}
