import { forwards } from '@pincer/graph';
import type { Bounds, Problem } from '@pincer/solver';
import { COST, GivingUp, type Budget } from '../budget.ts';
import { branchesBetween, slotCount } from '../reduce/stage.ts';
import { roundedNumbers, sweepOutwards } from './outward.ts';

/** The bounds that have been reached. They may be replaced by tighter ones whenever the work yields. */
export interface Reached {
  readonly bounds: Bounds;
  /** To be called when a component's bounds have been tightened in place. */
  tightened(step: 'iteration' | 'elimination'): void;
  /** Notes optimal choices for the slots from `from` on, each as its position among the slot's choices. */
  choose(from: number, strategy: readonly number[]): void;
}

export interface Component {
  readonly from: number;
  readonly to: number;
  /** The slots before it that it leads to. */
  readonly exits: Uint32Array;
}

/** Tightens the bounds of a component from those of its exits, or throws `GivingUp`. */
export type ComponentSolver = (component: Component, enough: number) => Generator<void>;

/** A component's width is its own if it exceeds that of every exit by this factor. */
const OWN_WIDTH = 1.5;
const SLOTS_BETWEEN_YIELDS = 1 << 13;

/** Hands the cyclic components that iteration has left wide to a solver, and carries its results on to the later ones. */
export class WideComponents {
  private readonly weights: Bounds;
  /** For each component that has been solved, how wide its exits were; −Infinity if it cannot be solved. */
  private readonly solvedAt = new Map<number, number>();
  private readonly isListed: Uint8Array;

  constructor(
    private readonly problem: Problem,
    private readonly reached: Reached,
    private readonly solver: ComponentSolver,
    private readonly budget: Budget,
  ) {
    this.weights = roundedNumbers(problem);
    this.isListed = new Uint8Array(slotCount(problem));
  }

  /** One pass over the components. It leaves out those within the relative width that `enough` gives. */
  *pass(enough: () => number): Generator<void> {
    const { componentStart, cyclic } = this.problem;
    let hasNews = false;
    for (let index = 0; index < cyclic.length; index++) {
      const [from, to] = [componentStart[index], componentStart[index + 1]];
      const isSolved = cyclic[index] === 1 && (yield* this.solveIfWide(from, to, enough));
      if (hasNews && !isSolved) yield* this.sweep(from, to);
      hasNews ||= isSolved;
      yield;
    }
  }

  private *sweep(from: number, to: number): Generator<void> {
    for (let first = from; first < to; first += SLOTS_BETWEEN_YIELDS) {
      const end = Math.min(first + SLOTS_BETWEEN_YIELDS, to);
      sweepOutwards(this.problem, this.weights, this.reached.bounds, first, end);
      this.budget.spend(branchesBetween(this.problem, first, end) * COST.branch);
      yield;
    }
  }

  /** Drops the work if iteration has meanwhile dealt with the component. Says whether it was solved. */
  private *solveIfWide(from: number, to: number, enough: () => number): Generator<void, boolean> {
    const { reached } = this;
    this.budget.spend((to - from) * COST.gain);
    if (this.widthsBetween(from, to).relative <= enough()) return false;
    const component = { from, to, exits: yield* this.exitsOf(from, to) };
    if (!this.isWide(component, enough())) return false;
    const { exitScale } = exitWidths(reached.bounds, component.exits);
    const work = this.solver(component, enough());
    try {
      for (let { bounds } = reached; !work.next().done; bounds = reached.bounds) {
        yield;
        if (bounds !== reached.bounds && !this.isWide(component, enough())) return false;
      }
      this.solvedAt.set(from, exitScale);
      return true;
    } catch (error) {
      if (!(error instanceof GivingUp)) throw error;
      this.solvedAt.set(from, -Infinity);
      return false;
    }
  }

  /** Whether the component is wider than its exits explain, and they have narrowed since it was last solved. */
  private isWide({ from, to, exits }: Component, enough: number): boolean {
    const { absolute, relative } = this.widthsBetween(from, to);
    const inherited = exitWidths(this.reached.bounds, exits);
    return (
      relative > enough &&
      inherited.absolute < Infinity &&
      (absolute > OWN_WIDTH * inherited.absolute || relative > OWN_WIDTH * inherited.relative) &&
      inherited.exitScale <= (this.solvedAt.get(from) ?? Infinity) - 1
    );
  }

  private widthsBetween(from: number, to: number): Record<'absolute' | 'relative', number> {
    const { lower, upper } = this.reached.bounds;
    let absolute = 0;
    let relative = 0;
    for (let slot = from; slot < to; slot++) {
      absolute = Math.max(absolute, upper[slot] - lower[slot]);
      relative = Math.max(relative, relativeWidth(lower[slot], upper[slot]));
    }
    return { absolute, relative };
  }

  private *exitsOf(from: number, to: number): Generator<void, Uint32Array> {
    const { choiceStart, branchStart, target } = this.problem;
    const { isListed } = this;
    const exits: number[] = [];
    const list = (first: number, end: number): void => {
      for (let branch = branchStart[choiceStart[first]]; branch < branchStart[choiceStart[end]]; branch++) {
        const slot = target[branch];
        if (slot >= from || isListed[slot]) continue;
        isListed[slot] = 1;
        exits.push(slot);
      }
    };
    yield* forwards(to - from, (first, end) => list(from + first, from + end));
    this.budget.spend(branchesBetween(this.problem, from, to) * COST.gain);
    for (const slot of exits) isListed[slot] = 0;
    return Uint32Array.from(exits);
  }
}

/** The greatest widths among the exits, and a number that falls by 1 whenever one of them halves. */
export function exitWidths(
  { lower, upper }: Bounds,
  exits: Uint32Array,
): Record<'absolute' | 'relative' | 'exitScale', number> {
  let absolute = 0;
  let relative = 0;
  let exitScale = 0;
  for (let index = 0; index < exits.length; index++) {
    const slot = exits[index];
    if (lower[slot] === upper[slot]) continue;
    absolute = Math.max(absolute, upper[slot] - lower[slot]);
    relative = Math.max(relative, relativeWidth(lower[slot], upper[slot]));
    exitScale += Math.log2(upper[slot] - lower[slot]) + 1075;
  }
  return { absolute, relative, exitScale };
}

function relativeWidth(lower: number, upper: number): number {
  return 1 - lower / upper || 0;
}
