import { complement, difference, indices, NO_RANK } from '@pincer/graph';
import { InputError, type Formula } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import { AUTO, type Goal } from '@pincer/solver';
import type { StateList } from '@pincer/statespace';
import { claimOf, conclude } from '@pincer/verifier';
import { slotsOf } from '../answer/discrete.ts';
import { precisionOf } from '../direct/precision.ts';
import { trivialBounds } from '../doubles/outward.ts';
import type { Evaluator } from '../evaluate/evaluator.ts';
import type { Exploration, Explored } from '../exploration.ts';
import type { Stage } from '../reduce/stage.ts';
import type { Certificate, Verdict } from '../result.ts';
import type { Run } from '../run.ts';
import { solveStage } from '../solve/policy.ts';
import { meetsGoal, type Request, type Solved } from '../solve/solved.ts';
import { inductiveFrom } from './inductive.ts';
import { ranksOf } from './ranks.ts';
import { Vectors } from './vectors.ts';

export interface Certified {
  readonly certificate: Certificate;
  /** What it proves. */
  readonly value: Interval;
  readonly verdict?: Verdict;
}

/** A second try leaves the repair this many times the room. */
const FINER = 8;
const OTHER = { lower: 'upper', upper: 'lower' } as const;

/** Turns the bounds on an operator into a certificate. Gives undefined if it was interrupted, or the model is cut off. */
export async function certify(
  run: Run,
  exploration: Exploration,
  explored: Explored,
  formula: Formula,
  { equations, queries: { least: query } }: NonNullable<Evaluator['main']>,
): Promise<Certified | undefined> {
  if (!equations || (query.kind !== 'until' && query.kind !== 'reach')) return undefined;
  const { space, mdp } = explored;
  const unfolding = await exploration.unfold(run, explored);
  if (!unfolding) return undefined;
  refuseIrrationalStates(unfolding.written);
  const claim = claimOf(space.model, formula);
  const { stage } = equations;
  const { slot } = stage;
  const starts = indices(space.initialStates).map((state) => unfolding.standIn?.[state] ?? state);
  const { epsilon, absolute } = run.settings;
  const goal: Goal = claim.threshold
    ? { kind: 'threshold', relation: claim.threshold.relation, value: claim.threshold.value.lower }
    : { kind: 'width', epsilon, absolute };
  const vectors = await bestVectors(
    run,
    { stage, variant: AUTO, goal, watched: slotsOf(stage, starts) },
    equations.solved,
  );
  if (!vectors) return undefined;

  const [open, earnings] =
    query.kind === 'until' ? [difference(query.stay, query.goal)] : [complement(query.goal), query.earnings];
  const ranks = await run.drive(ranksOf({ claim, mdp, goal: query.goal, open, earnings, slot, vectors }));
  if (!ranks) return undefined;
  const certificate: Certificate = {
    ...unfolding,
    claim,
    space,
    isListed: open,
    text: (side, state) =>
      claim.isNegated
        ? Rational.ONE.subtract(vectors.value(OTHER[side], slot[state])).toString()
        : vectors.text(side, slot[state]),
    keys(side, states, into) {
      const own = claim.isNegated ? OTHER[side] : side;
      for (let index = 0; index < states.length; index++) into[index] = vectors.key(own, slot[states[index]]);
    },
    rank(side, state) {
      const rank = (side === 'lower' ? ranks.lower : ranks.upper)?.[state] ?? NO_RANK;
      return rank === NO_RANK ? Infinity : rank;
    },
  };
  const values = Array.from(starts, (state) => vectors.interval(slot[state]));
  return { certificate, ...conclude({ ...claim, isNegated: false }, values) };
}

/** Starts from the bounds of the check. If their repair misses the goal, it iterates further, and then solves directly. */
async function bestVectors(run: Run, request: Request, checked: Solved): Promise<Vectors | undefined> {
  const { stage, goal } = request;
  const finer = goal.kind === 'width' ? { ...goal, epsilon: goal.epsilon / FINER } : goal;
  const tries: ((before: Solved) => Promise<Solved> | Solved)[] = [
    () => checked,
    () => solveStage(run, { ...request, goal: finer }),
    ({ bounds }) => solveStage(run, { ...request, iterated: bounds }),
  ];
  let [solved, vectors] = [checked, undefined as Vectors | undefined];
  for (const solve of tries) {
    solved = await solve(solved);
    const found = await vectorsOf(run, stage, solved);
    if (!found) return undefined;
    vectors = found;
    const precise = (slot: number): Interval => found.interval(slot);
    // What the check could not settle, another try would not.
    if (!solved.isReached || meetsGoal({ ...solved, bounds: trivialBounds(stage.problem), precise }, request))
      break;
  }
  return vectors;
}

/** The values of a direct method are inductive as they stand, but have no slack for a verifier's own enclosures. */
async function vectorsOf(run: Run, stage: Stage, { precise, bounds }: Solved): Promise<Vectors | undefined> {
  const direct =
    precise && precisionOf(stage) === Infinity && (await run.drive(Vectors.of(stage.problem, precise)));
  return direct || run.drive(inductiveFrom(run, stage, bounds));
}

function refuseIrrationalStates(space: StateList): void {
  space.model.variables.forEach(({ type, isTransient, name, at }, variable) => {
    if (type !== 'real' || isTransient) return;
    if (space.column(variable).some((index) => !space.numbers[index].isExact))
      throw InputError.of('unsupported', `there is no certificate, as ${name} takes irrational values`, at);
  });
}
