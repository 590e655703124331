import { Interval } from '@pincer/numeric';
import { ONE, REWARD, ZERO, type Problem } from '@pincer/solver';
import { COST, type Budget } from '../budget.ts';
import { layerAt, walkEpochs } from '../reduce/epochs.ts';
import { isStage, slotCount, type Stage } from '../reduce/stage.ts';

/** The value at the end of a branch, or undefined if the branch stays in the component that is being solved. */
export type Beyond<V> = (branch: number) => V | undefined;

/** A kind of value in which equations are solved without iteration. */
export interface Domain<V> {
  readonly budget: Budget;
  of(value: Interval): V;
  /** The value of a slot whose successors are all known, and the position of the choice that gives it. */
  step(problem: Problem, slot: number, beyond: Beyond<V>): readonly [V, number];
  /** The values of a cyclic component, and the position of an optimal choice for each of its states. */
  component(
    problem: Problem,
    from: number,
    to: number,
    beyond: Beyond<V>,
    guess: (slot: number) => number,
  ): Generator<void, readonly [V[], number[]]>;
  equal(first: V, second: V): boolean;
  bits(value: V): number;
}

export interface Direct<V> {
  /** A value for each slot that was needed. */
  readonly values: readonly (V | undefined)[];
  /** The position of an optimal choice for each of those slots, in the last epoch; else −1. */
  readonly choices: Int32Array;
}

/** The position of a choice that is likely to be optimal, for a slot of a stage. */
export type Guess = (stage: Stage, slot: number) => number;

/** Solves what the watched slots depend on, component by component and epoch by epoch. */
export function* solveWhole<V>(
  stage: Stage,
  domain: Domain<V>,
  watched: Uint32Array,
  guess: Guess,
): Generator<void, Direct<V>> {
  domain.budget.spend(stage.problem.target.length * COST.branch);
  const solver = new StageSolver(stage, domain, guess, dependencies(stage.problem, watched));
  const [values] = yield* solver.lastEpochs(1);
  return { values, choices: solver.choices };
}

/** The slots that can be reached from the watched ones. */
function dependencies({ choiceStart, branchStart, target }: Problem, watched: Uint32Array): Uint8Array {
  const needed = new Uint8Array(choiceStart.length - 1);
  const stack = [...watched];
  for (const slot of watched) needed[slot] = 1;
  for (let slot = stack.pop(); slot !== undefined; slot = stack.pop()) {
    for (let branch = branchStart[choiceStart[slot]]; branch < branchStart[choiceStart[slot + 1]]; branch++) {
      if (!needed[target[branch]]) stack.push(target[branch]);
      needed[target[branch]] = 1;
    }
  }
  return needed;
}

type Layer<V> = Direct<V>['values'];

class StageSolver<V> {
  readonly choices: Int32Array;

  constructor(
    private readonly stage: Stage,
    private readonly domain: Domain<V>,
    private readonly guess: Guess,
    private readonly needed?: Uint8Array,
  ) {
    this.choices = new Int32Array(slotCount(stage.problem)).fill(-1);
  }

  /** The latest first. */
  *lastEpochs(keep: number): Generator<void, readonly Layer<V>[]> {
    const { domain, guess } = this;
    const { horizon } = this.stage;
    if (!horizon) return [yield* this.epoch([])];
    const { earlier, source, reach } = horizon;
    const layers = isStage(earlier)
      ? yield* new StageSolver(earlier, domain, guess).lastEpochs(reach)
      : [earlier.map((value) => domain.of(value))];
    return yield* walkEpochs<Layer<V>>(
      horizon,
      layers.map((layer) => Array.from(source, (index) => layer[index])),
      keep,
      (previous) => this.epoch(previous),
      (first, second) =>
        first.every((value, slot) => !value || (second[slot] && domain.equal(value, second[slot]))),
    );
  }

  private *epoch(earlier: readonly Layer<V>[]): Generator<void, Layer<V>> {
    const { stage, domain, choices, needed } = this;
    const { problem, horizon } = stage;
    const { componentStart, cyclic, target } = problem;
    const { budget } = domain;
    const values = new Array<V | undefined>(slotCount(problem));
    values[ZERO] = domain.of(Interval.ZERO);
    values[ONE] = values[REWARD] = domain.of(Interval.ONE);
    const beyond = (branch: number): V | undefined =>
      (horizon?.cost[branch] ? layerAt(earlier, horizon.cost[branch]) : values)[target[branch]];
    const guess = (slot: number): number => (choices[slot] >= 0 ? choices[slot] : this.guess(stage, slot));
    const copies = earlier.length + 1;
    budget.release();
    budget.spend(COST.entry + values.length);

    for (let component = 0; component < cyclic.length; component++) {
      const [from, to] = [componentStart[component], componentStart[component + 1]];
      if (!cyclic[component]) {
        for (let slot = from; slot < to; slot++) {
          if (needed && !needed[slot]) continue;
          const [value, choice] = domain.step(problem, slot, beyond);
          values[slot] = value;
          choices[slot] = choice;
          budget.hold(copies, domain.bits(value));
          yield;
        }
      } else if (!needed || needed[from]) {
        const [solution, strategy] = yield* domain.component(problem, from, to, beyond, guess);
        choices.set(strategy, from);
        solution.forEach((value, state) => (values[from + state] = value));
        budget.hold(solution.length * copies, domain.bits(solution[0]));
      }
    }
    return values;
  }
}
