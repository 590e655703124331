import { Interval, toFloat } from '@pincer/numeric';
import type { Bounds } from '@pincer/solver';
import type { Budget } from '../budget.ts';
import { Exact } from '../direct/exact.ts';
import { LongFloats, TooFewBits } from '../direct/long-floats.ts';
import { floatLengths, precisionOf } from '../direct/precision.ts';
import { byElimination } from '../direct/stiff-component.ts';
import { solveWhole, type Direct, type Guess } from '../direct/whole-stage.ts';
import { estimateValues } from '../doubles/estimate.ts';
import { greedyChoice, roundedNumbers, trivialBounds } from '../doubles/outward.ts';
import { proveStartUpper } from '../doubles/start-upper.ts';
import { WideComponents, type ComponentSolver } from '../doubles/wide-components.ts';
import { Proposals } from '../propose/proposals.ts';
import type { Stage } from '../reduce/stage.ts';
import { TooCoarse, WAITING, type Work } from './attempt.ts';
import type { Iteration } from './iteration.ts';
import type { Knowledge } from './knowledge.ts';

/** Work that tightens what is known of a stage. */
export type Way = (iteration: Iteration, budget: Budget) => Work;

/** For a goal without a relative width: iteration that has come this far is left to stall by itself. */
const USUAL_WIDTH = 1e-10;
const FINEST_WIDTH = 4 * Number.EPSILON;
const FINEST_PROPOSAL = 2 ** -40;
const LEAST_PROPOSED_BRANCHES = 2000;
const PROOF_SWEEPS = { first: 1 << 8, most: 1 << 20 };

/** A way that solves the components which iteration has left wide, to no finer than a relative width. */
function byComponents(finest: number, solverOf: (known: Knowledge, budget: Budget) => ComponentSolver): Way {
  return function* (iteration, budget) {
    const known = iteration.unbounded;
    if (!known?.request.stage.problem.cyclic.includes(1) || known.request.iterated) return;
    const { stage, goal } = known.request;
    const wanted = goal.kind === 'width' && !goal.absolute ? goal.epsilon / 2 : USUAL_WIDTH;
    const components = new WideComponents(stage.problem, known, solverOf(known, budget), budget);
    for (;;) {
      yield* components.pass(() => (iteration.isLive ? Math.max(wanted, finest) : finest));
      yield WAITING;
    }
  };
}

const byProposals = byComponents(FINEST_PROPOSAL, (known, budget) => {
  const proposals = new Proposals(known.request.stage.problem, known, budget);
  return (component, enough) => proposals.solve(component, enough);
});

/** Leaves a small problem to elimination, which is as quick there, and tighter. */
export const proposeBounds: Way = function* (iteration, budget) {
  const branches = iteration.unbounded?.request.stage.problem.target.length ?? 0;
  if (branches >= LEAST_PROPOSED_BRANCHES) yield* byProposals(iteration, budget);
};

export const eliminateComponents = byComponents(FINEST_WIDTH, (known, budget) =>
  byElimination(known.request.stage, known, budget),
);

/** Tries ever harder to bound the rewards that have no upper bound yet. */
export const proveUpperBounds: Way = function* ({ unbounded: known }, budget) {
  if (!known || known.request.iterated) return;
  for (let sweeps = PROOF_SWEEPS.first; sweeps <= PROOF_SWEEPS.most; sweeps *= 4) {
    if (!known.bounds.upper.includes(Infinity)) return;
    const proven = yield* proveStartUpper(known.request.stage.problem, sweeps, budget);
    const { upper } = known.bounds;
    proven.forEach((bound, slot) => {
      known.hasNews ||= upper[slot] === Infinity && bound < Infinity;
      upper[slot] = Math.min(upper[slot], bound);
    });
    if (known.hasNews) yield WAITING;
  }
};

/** Solves the whole stage in fractions. */
export const solveExactly: Way = function* ({ known, unbounded }, budget) {
  const { stage, watched } = known.request;
  const problem = unbounded?.request.stage.problem;
  const estimate = problem && !unbounded.computed ? yield* estimateValues(problem, budget) : undefined;
  const found = yield* solveWhole(stage, new Exact(budget), watched, guessFrom(unbounded, estimate));
  known.adopt('exact', {
    bounds: yield* inDoubles(stage, found, (value) => [toFloat(value, 'down'), toFloat(value, 'up')]),
    precise: (slot) => found.values[slot] && Interval.exactly(found.values[slot]),
    choices: found.choices,
  });
};

/** Solves the whole stage in ever longer floats, which know no underflow and take irrational weights. */
export const solveInLongFloats: Way = function* ({ known, unbounded }, budget) {
  const { stage, watched } = known.request;
  const precision = precisionOf(stage);
  for (const bits of floatLengths(precision)) {
    const floats = new LongFloats(bits, budget);
    try {
      const found = yield* solveWhole(stage, floats, watched, guessFrom(unbounded));
      known.adopt('elimination', {
        bounds: yield* inDoubles(stage, found, ({ lower, upper }) => [
          floats.lower.toDouble(lower),
          floats.upper.toDouble(upper),
        ]),
        precise: (slot) => found.values[slot] && floats.toInterval(found.values[slot]),
        choices: found.choices,
      });
      if (known.isReached) return;
    } catch (error) {
      if (!(error instanceof TooFewBits)) throw error;
    }
  }
  if (precision < Infinity) throw new TooCoarse();
};

/** The choices that look best by the latest bounds on the unbounded stage, or by an estimate. */
function guessFrom(known?: Knowledge, estimate?: Bounds): Guess {
  let weights: Bounds | undefined;
  return (stage, slot) =>
    stage === known?.request.stage
      ? greedyChoice(
          stage.problem,
          slot,
          (weights ??= roundedNumbers(stage.problem)),
          estimate ?? known.bounds,
        )
      : 0;
}

function* inDoubles<V>(
  { problem }: Stage,
  { values }: Direct<V>,
  outwards: (value: V) => readonly [number, number],
): Generator<void, Bounds> {
  const bounds = trivialBounds(problem);
  for (const [slot, value] of values.entries()) {
    if (value) [bounds.lower[slot], bounds.upper[slot]] = outwards(value);
    if (slot % 1024 === 1023) yield;
  }
  return bounds;
}
