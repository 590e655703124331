import { forwards, type Steps } from '@pincer/graph';
import { ENCLOSURE_BITS } from '@pincer/numeric';
import type { Bounds, Problem } from '@pincer/solver';
import { Budget, COST, GivingUp } from '../budget.ts';
import { floatLengths, precisionOf } from '../direct/precision.ts';
import { inLongFloats } from '../direct/stiff-component.ts';
import { greedyChoice, roundedNumbers, widenDown, widenUp } from '../doubles/outward.ts';
import { branchesBetween, type Stage } from '../reduce/stage.ts';
import type { Side } from '../result.ts';
import type { Run } from '../run.ts';
import { budgetOf, LAST_RESORT } from '../solve/attempt.ts';
import { Vectors } from './vectors.ts';

const SIDES = ['lower', 'upper'] as const;
/** Elimination starts after this many sweeps, and gets as much work as they do. */
const SWEEPS_ALONE = 64;
/** A state on a cycle moves this much further than it must, so that what comes back to it can be taken up. */
const OVERSHOOT = 2 ** -46;

/**
 * Makes bounds inductive: l ≤ F(l) and F(u) ≤ u, exactly. Nothing is assumed of the bounds that it starts from, and
 * those of iteration only move by some units in the last place.
 */
export function* inductiveFrom(run: Run, stage: Stage, { lower, upper }: Bounds): Steps<Vectors> {
  const { problem } = stage;
  const { componentStart, cyclic } = problem;
  const vectors = new Vectors(problem, { lower: lower.slice(), upper: upper.slice() });
  const repair = new Repair(run, stage, vectors);
  for (let index = 0; index < cyclic.length; index++) {
    const [from, to] = [componentStart[index], componentStart[index + 1]];
    yield* cyclic[index] ? repair.cycle(from, to) : repair.pass(from, to);
    if (index % 256 === 255) yield;
  }
  return vectors;
}

class Repair {
  private readonly problem: Problem;
  private readonly weights: Bounds;
  private readonly lengths: number[];

  constructor(
    private readonly run: Run,
    stage: Stage,
    private readonly vectors: Vectors,
  ) {
    this.problem = stage.problem;
    this.weights = roundedNumbers(stage.problem);
    const precision = precisionOf(stage);
    this.lengths = floatLengths(precision < Infinity ? ENCLOSURE_BITS.usual : precision);
  }

  /** For states on no cycle. */
  pass(from: number, to: number): Steps<void> {
    return forwards(to - from, (first, end) => {
      for (const side of SIDES) {
        const [values, weights] = [this.vectors.doubles[side], this.weights[side]];
        for (let slot = from + first; slot < from + end; slot++)
          values[slot] = step(this.problem, slot, weights, values, side === 'upper');
      }
    });
  }

  /** Sweeps take about as long as a path stays in the component, so elimination runs beside them. */
  *cycle(from: number, to: number): Steps<void> {
    const cost = branchesBetween(this.problem, from, to) * COST.branch;
    let [open, swept] = [[...SIDES], 0];
    let rival: { budget: Budget; work?: Steps<void> } | undefined;
    for (let sweeps = 0; swept <= LAST_RESORT + 16 * this.run.work; sweeps++) {
      const faulty: Side[] = [];
      for (const side of open) if (yield* this.sweep(side, from, to, sweeps % 2 === 1)) faulty.push(side);
      if (faulty.length === 0) return;
      swept += open.length * (cost + COST.entry);
      open = faulty;
      if (sweeps < SWEEPS_ALONE) continue;
      if (!rival) {
        const budget = budgetOf(this.run);
        rival = { budget, work: this.eliminate(from, to, budget) };
      }
      try {
        for (; rival.work && rival.budget.spent < swept; yield) if (rival.work.next().done) return;
      } catch (error) {
        if (!(error instanceof GivingUp)) throw error;
        rival.work = undefined;
      }
      yield;
    }
    this.vectors.forget(from, to);
  }

  /**
   * Moves each state outwards that one step would, and says whether there was one. If not, the side is inductive. A move
   * travels far in one direction only, so sweeps take turns.
   */
  private *sweep(side: Side, from: number, to: number, isBackwards: boolean): Steps<boolean> {
    const { problem } = this;
    const [values, weights, isUpper] = [this.vectors.doubles[side], this.weights[side], side === 'upper'];
    let hasMoved = false;
    yield* forwards(to - from, (first, end) => {
      for (let index = first; index < end; index++) {
        const slot = isBackwards ? to - 1 - index : from + index;
        const next = step(problem, slot, weights, values, isUpper);
        if (isUpper ? next <= values[slot] : next >= values[slot]) continue;
        values[slot] = isUpper ? Math.min(next * (1 + OVERSHOOT), problem.ceiling) : next * (1 - OVERSHOOT);
        hasMoved = true;
      }
    });
    return hasMoved;
  }

  /** Long floats end with a step in directed rounding that shows both sides inductive. */
  private *eliminate(from: number, to: number, budget: Budget): Steps<void> {
    const { problem, vectors, weights } = this;
    const exit = (slot: number) => {
      if (vectors.doubles.upper[slot] === Infinity) throw new GivingUp('an exit has no upper bound');
      return vectors.interval(slot);
    };
    const guess = (slot: number): number => greedyChoice(problem, slot, weights, vectors.doubles);
    const { floats, values } = yield* inLongFloats(problem, { from, to, exit, guess }, this.lengths, budget);
    if (!values.every((value, state) => vectors.set(from + state, floats.toInterval(value))))
      vectors.forget(from, to);
  }
}

/**
 * A bound on one step of the equations. Beyond the rounding of a sum of n terms, the margin covers a unit in the last
 * place of each value, as decimals stand for them, and lets doubles show the same of the model's own choice.
 */
function step(
  problem: Problem,
  slot: number,
  weights: Float64Array,
  values: Float64Array,
  isUpper: boolean,
): number {
  const { choiceStart, branchStart, target, weight } = problem;
  const isMax = problem.optimum === 'max';
  let best = isMax ? 0 : Infinity;
  for (let choice = choiceStart[slot], last = choiceStart[slot + 1]; choice < last; choice++) {
    const first = branchStart[choice];
    const end = branchStart[choice + 1];
    let sum = 0;
    for (let branch = first; branch < end; branch++) sum += weights[weight[branch]] * values[target[branch]];
    const margin = 4 * (end - first) + 16;
    const bound = isUpper ? widenUp(sum, margin) : widenDown(sum, margin);
    if (isMax ? bound > best : bound < best) best = bound;
  }
  return Math.min(best, problem.ceiling);
}
