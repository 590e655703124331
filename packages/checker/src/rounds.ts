import { InputError, type Formula } from '@pincer/language';
import { evaluateProperty, unexplored, type Evaluation } from './evaluate/property.ts';
import type { Exploration, Explored } from './exploration.ts';
import type { Run } from './run.ts';

/** A property's value, and what it rests on. */
export interface Finding {
  readonly evaluation: Evaluation;
  /** Absent if the run ended before anything was explored. */
  readonly explored?: Explored;
  /** Why it rests on a part of the states that it depends on: a limit was met, or the part was enough. */
  readonly cutOff?: 'time' | 'states' | 'enough';
}

const FIRST_STATES = 1000;
const GROWTH = 4;
/** What was explored before the time ran out is checked for this share of that time, and this long at least. */
const OVERTIME = { share: 0.2, leastSeconds: 0.5 };

/** A reduced model only gives answers. Whatever is wrong with it is left for the model as written to say. */
export async function evaluateOnModel(
  run: Run,
  exploration: Exploration,
  formula: Formula,
): Promise<Finding> {
  try {
    const finding = await exploreAndEvaluate(run, exploration, formula);
    if (!exploration.isReduced || exploration.warnings.every(({ code }) => code === 'deadlock'))
      return finding;
  } catch (error) {
    if (!exploration.isReduced || !(error instanceof InputError)) throw error;
  }
  exploration.restartAsWritten();
  run.forgetSteps();
  return exploreAndEvaluate(run, exploration, formula);
}

/** Explores as far as the property needs and evaluates it, or makes the most of a part. */
async function exploreAndEvaluate(run: Run, exploration: Exploration, formula: Formula): Promise<Finding> {
  const { partial, timeout = 0 } = run.settings;
  const nothing = { evaluation: unexplored(formula) };
  exploration.turnTo(formula);
  if (!partial) {
    const depth = exploration.depthFor(formula);
    await exploration.advance(run, { depth });
    if (exploration.covers(depth) && exploration.suits(formula)) {
      const explored = await exploration.take(run, { depth });
      return explored ? { explored, evaluation: await evaluateProperty(run, explored, formula) } : nothing;
    }
    if (exploration.limit) throw exploration.limit;
    if (!exploration.hasTimedOut) return nothing;
    run.allowOnly(Math.max(timeout * OVERTIME.share, OVERTIME.leastSeconds));
  }
  const found = exploration.suits(formula) ? await evaluateInRounds(run, exploration, formula) : undefined;
  return found ?? { ...nothing, cutOff: 'time' };
}

/** Checks ever larger parts, until one settles the property, or there is no more to be had. */
async function evaluateInRounds(
  run: Run,
  exploration: Exploration,
  formula: Formula,
): Promise<Finding | undefined> {
  const { strategy, maxStates } = run.settings;
  let best: Finding | undefined;
  // A strategy needs the whole model.
  for (let states = strategy && !exploration.hasTimedOut ? Infinity : FIRST_STATES; ; states *= GROWTH) {
    await exploration.advance(run, { states });
    const { limit, hasTimedOut } = exploration;
    if (exploration.states === 0 && limit) throw limit;
    const explored = exploration.states > 0 ? await exploration.take(run, { states }) : undefined;
    if (!explored) return best;
    run.forgetSteps();
    const evaluation = await evaluateProperty(run, explored, formula);
    // An interrupted round may know less than the one before it.
    if (best && run.interruption && !evaluation.isFinished) return best;
    if (!explored.space.frontier) return { explored, evaluation };
    const isLast = (limit !== undefined || hasTimedOut) && states >= Math.min(exploration.states, maxStates);
    const cutOff = hasTimedOut ? 'time' : evaluation.isFinished ? 'enough' : isLast ? 'states' : 'time';
    best = { explored, evaluation, cutOff };
    if (evaluation.isFinished || isLast) return best;
  }
}
