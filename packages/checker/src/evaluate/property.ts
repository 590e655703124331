import { indices } from '@pincer/graph';
import type { Formula } from '@pincer/language';
import type { Interval } from '@pincer/numeric';
import type { StateSpace } from '@pincer/statespace';
import type { Mdp } from '../reduce/query.ts';
import type { Verdict } from '../result.ts';
import type { Run } from '../run.ts';
import { isNarrow } from '../solve/solved.ts';
import { Evaluator } from './evaluator.ts';
import { isPerState } from './filters.ts';
import type { Listing } from './listing.ts';
import { asThreshold, outermost, rangeOf, type Threshold } from './shape.ts';
import { TRUE, UNKNOWN, VERDICTS, type Numbers } from '../answer/truth.ts';

/** The value of a whole property. */
export interface Evaluation {
  readonly verdict?: Verdict;
  /** Over several states, the smallest interval that holds all their values. */
  readonly value?: Interval;
  /** What `value` is compared with, in a Boolean property. */
  readonly threshold?: Threshold;
  /** Whether the verdict is known, or the value of each state narrow enough. */
  readonly isFinished: boolean;
  readonly states: number;
  readonly main?: Evaluator['main'];
  /** What its `print` and `printall` filters show. */
  readonly listing?: Listing;
}

const TIGHTENING = 1e-4;
const FINEST_IN_DOUBLES = 1e-15;
/** What `auto` goes on to: a width that long floats can reach, and then none. */
const BEYOND_DOUBLES = [1e-100, 0];

function widthsFor({ epsilon, method }: Run['settings']): number[] {
  const widths = [epsilon];
  for (let width = epsilon * TIGHTENING; width >= FINEST_IN_DOUBLES; width *= TIGHTENING) widths.push(width);
  return method === 'auto' ? [...widths, ...BEYOND_DOUBLES.filter((width) => width < epsilon)] : widths;
}

/**
 * Evaluates a property to the width that was asked for. Arithmetic on results can widen them, as in 1 − P, so
 * the operators are then solved more finely, and with `auto` in the end exactly.
 */
export async function evaluateProperty(
  run: Run,
  { space, mdp }: { space: StateSpace; mdp: Mdp },
  formula: Formula,
): Promise<Evaluation> {
  let best = unexplored(formula);
  for (const [attempt, epsilon] of widthsFor(run.settings).entries()) {
    const evaluator = new Evaluator(run, space, mdp, epsilon, outermost(formula));
    const evaluation = withListing(run, await evaluateOnce(run, space, evaluator, formula), evaluator);
    // An interrupted attempt may know less than the one before it.
    if (attempt === 0 || evaluation.isFinished || !run.interruption) best = evaluation;
    if (best.isFinished || run.interruption || !evaluator.hasSlack) break;
  }
  return best;
}

/** What is printed must be as well known as the value itself. */
function withListing(run: Run, evaluation: Evaluation, { listings }: Evaluator): Evaluation {
  if (listings.size === 0) return evaluation;
  const rows = [...listings.values()].flatMap((listing) => listing.rows);
  const omitted = [...listings.values()].reduce((sum, listing) => sum + listing.omitted, 0);
  const isKnown = rows.every(({ value }) =>
    typeof value === 'number' ? value !== UNKNOWN : isNarrow(value, run.settings),
  );
  return { ...evaluation, listing: { rows, omitted }, isFinished: evaluation.isFinished && isKnown };
}

async function evaluateOnce(
  run: Run,
  space: StateSpace,
  evaluator: Evaluator,
  formula: Formula,
): Promise<Evaluation> {
  const isRange = formula.kind === 'filter' && formula.filter === 'range';
  const count = formula.kind === 'filter' && !isPerState(formula.filter) ? 1 : space.initialStates;
  const selection = isRange ? await evaluator.selection(formula) : undefined;
  if (selection?.unseen) return { value: selection.unseen, isFinished: false, states: 1 };
  const states = selection?.states ?? indices(count);
  const hullOf = (numbers: Numbers): Interval =>
    states.reduce((hull, state) => hull.hull(numbers(state)), numbers(states[0]));

  if (formula.type === 'bool') {
    const truths = await evaluator.truths(formula, states);
    const verdict = VERDICTS[states.reduce((least, state) => Math.min(least, truths[state]), TRUE)];
    const { main } = evaluator;
    const threshold = asThreshold(formula);
    const value = main && threshold && hullOf(main.numbers);
    return { verdict, value, threshold, isFinished: verdict !== 'unknown', states: states.length, main };
  }
  const numbers = await evaluator.numbers(isRange ? formula.values : formula, states);
  const isFinished = states.every((state) => isNarrow(numbers(state), run.settings));
  return { value: hullOf(numbers), isFinished, states: states.length, main: evaluator.main };
}

/** What can be said of a property without a state space. */
export function unexplored(formula: Formula): Evaluation {
  const threshold = asThreshold(formula);
  const quantity = formula.type === 'bool' ? threshold?.quantity : formula;
  return {
    verdict: formula.type === 'bool' ? 'unknown' : undefined,
    value: quantity && rangeOf(quantity),
    threshold,
    isFinished: false,
    states: 1,
  };
}
