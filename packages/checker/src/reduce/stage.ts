import { canReach, choicesWithout, complement, difference, endComponents, members } from '@pincer/graph';
import type { Mask, Steps } from '@pincer/graph';
import type { Optimum } from '@pincer/language';
import { Interval, Rational, toFloat } from '@pincer/numeric';
import { FIRST_STATE, ONE, REWARD, ZERO, type Problem } from '@pincer/solver';
import {
  classifyReach,
  classifyTotal,
  classifyUntil,
  Role,
  roles,
  type Classification,
  type Classified,
} from './classification.ts';
import { buildEquations } from './equations.ts';
import type { EquationOptions, Simplification } from './options.ts';
import { opposite, type CostWindow, type Mdp, type Query, type UntilQuery } from './query.ts';
import { numberSlots } from './slots.ts';

/** A query as a problem. A bounded one may build on the values of an earlier stage. */
export interface Stage {
  /** Without `epochs`, which `horizon` stands for until the earlier values are known. */
  readonly problem: Problem;
  readonly horizon?: Horizon;
  readonly slot: Int32Array;
  /** Absent where states are merged. */
  readonly choiceOf?: Uint32Array;
  readonly classification: Classification;
}

export interface Horizon {
  readonly count: number;
  readonly cost: Uint32Array;
  /** The highest cost: how many epochs a branch reaches back. */
  readonly reach: number;
  /** For each slot, where its values before epoch 0 are found in `earlier`. */
  readonly source: Uint32Array;
  /** Numbers, or the slots of the last epochs of another stage. */
  readonly earlier: readonly Interval[] | Stage;
}

export function isStage(earlier: Horizon['earlier']): earlier is Stage {
  return 'problem' in earlier;
}

export function slotCount({ choiceStart }: Problem): number {
  return choiceStart.length - 1;
}

export function everySlot({ problem }: Stage): Uint32Array {
  return members(new Uint8Array(slotCount(problem)).fill(1, FIRST_STATE));
}

export function branchesBetween({ choiceStart, branchStart }: Problem, from: number, to: number): number {
  return branchStart[choiceStart[to]] - branchStart[choiceStart[from]];
}

/** Does the graph analysis of a query and sets up its equations. */
export function* planStage(mdp: Mdp, query: Query, simplification: Simplification): Steps<Stage> {
  const planner = new Planner(mdp, query.optimum, simplification);
  switch (query.kind) {
    case 'until':
      return yield* planner.until(query);
    case 'reach':
      return yield* planner.stage(
        yield* classifyReach(mdp, query.optimum, query.earnings, query.goal),
        query,
        Infinity,
      );
    case 'total':
      return yield* planner.stage(yield* classifyTotal(mdp, query.optimum, query.earnings), query, Infinity);
    case 'cumulative': {
      const ceiling = largest(mdp, query.earnings).multiply(Rational.of(query.steps));
      return yield* planner.steps(query.steps, new Uint32Array(mdp.states), ceiling, query);
    }
    case 'instant':
    case 'next':
      return yield* planner.steps(query.steps, query.observed, largest(mdp, query.observed), query);
  }
}

export function largest({ table }: Mdp, indices: Uint32Array): Rational {
  const used = new Uint8Array(table.values.length);
  for (let index = 0; index < indices.length; index++) used[indices[index]] = 1;
  return table.values.reduce(
    (most, { upper }, index) => (used[index] ? most.max(upper) : most),
    Rational.ZERO,
  );
}

type Options = Omit<EquationOptions, 'simplification'>;
type Costed = Stage & { readonly cost?: Uint32Array };

class Planner {
  constructor(
    private readonly mdp: Mdp,
    private readonly optimum: Optimum,
    private readonly simplification: Simplification,
  ) {}

  *stage({ components, ...classification }: Classified, options: Options, ceiling: number): Steps<Costed> {
    const { mdp, optimum, simplification } = this;
    const settings = { ...options, simplification };
    const slots = yield* numberSlots(mdp, classification, settings, components);
    const { cost, slot, choiceOf, ...rest } = yield* buildEquations(mdp, classification, settings, slots);
    return { problem: { ...rest, optimum, ceiling }, slot, choiceOf, classification, cost };
  }

  /** `sourceOf` gives the index in `earlier` for each state. */
  private bounded(
    { cost = new Uint32Array(0), ...stage }: Costed,
    count: number,
    earlier: Horizon['earlier'],
    sourceOf: (state: number) => number,
  ): Stage {
    const source = new Uint32Array(slotCount(stage.problem));
    // 0 and 1 are both the slots and the table indices of those values.
    source[ZERO] = 0;
    source[ONE] = source[REWARD] = 1;
    stage.slot.forEach((slot, state) => slot >= FIRST_STATE && (source[slot] = sourceOf(state)));
    const reach = cost.reduce((most, spent) => Math.max(most, spent), 0);
    return { ...stage, horizon: { count, cost, reach, source, earlier } };
  }

  *steps(
    count: number,
    observed: Uint32Array,
    ceiling: Rational,
    { earnings, lost }: { earnings?: Uint32Array; lost?: Mask },
  ): Steps<Stage> {
    const { mdp } = this;
    const cost = new Uint32Array(mdp.branches).fill(1);
    const stage = yield* this.stage(
      { role: lost ? roles(mdp.states, [lost, Role.heldAtZero]) : new Uint8Array(mdp.states) },
      { cost, earnings },
      toFloat(ceiling, 'up'),
    );
    const used = new Map([0, 1].map((index) => [index, index]));
    const numbers = [Interval.ZERO, Interval.ONE];
    return this.bounded(stage, count, numbers, (state) => {
      if (!used.has(observed[state]))
        used.set(observed[state], numbers.push(mdp.table.values[observed[state]]) - 1);
      return used.get(observed[state]) as number;
    });
  }

  /**
   * A negated until is solved as it stands, with 0 and 1 swapped and the other optimum, and not as 1 − x:
   * every strategy of the reduced problem ends in one of the two, and a tiny answer keeps its precision.
   */
  *until({ negated, stay, goal, window, won }: UntilQuery): Steps<Stage> {
    const { mdp } = this;
    const optimum = negated ? opposite(this.optimum) : this.optimum;
    if (window && window.to < window.from) {
      return yield* this.stage({ role: new Uint8Array(mdp.states).fill(Role.zero) }, { negated }, 1);
    }
    const inWindow =
      !window || window.to === Infinity
        ? yield* this.stage(yield* classifyUntil(mdp, optimum, stay, goal), { negated }, 1)
        : yield* this.withinBudget(optimum, negated, stay, goal, window);
    if (!window || window.from === 0) return inWindow;

    // Until the window opens, the goal counts for nothing and leaving `stay` fails.
    const role = roles(mdp.states, [complement(stay), Role.heldAtZero]);
    won?.forEach((isWon, state) => isWon && (role[state] = Role.heldAtOne));
    const budget = window.to;
    const waiting = yield* this.epochs(optimum, role, won ? difference(stay, won) : stay, {
      negated,
      cost: window.cost,
      budget,
      separateMembers: true,
    });
    return this.bounded(waiting, window.from, inWindow, (state) => inWindow.slot[state]);
  }

  /** Epoch e holds the values with e units left to spend; with fewer than none, even the goal fails. */
  private *withinBudget(
    optimum: Optimum,
    negated: boolean,
    stay: Mask,
    goal: Mask,
    window: CostWindow,
  ): Steps<Stage> {
    const budget = window.to - window.from;
    const hopeful = yield* canReach(this.mdp.graph, goal, stay);
    const role = roles(this.mdp.states, [complement(hopeful), Role.zero], [goal, Role.heldAtOne]);
    const stage = yield* this.epochs(optimum, role, difference(hopeful, goal), {
      negated,
      cost: window.cost,
      budget,
    });
    return this.bounded(stage, budget + 1, [Interval.ZERO, Interval.ONE], () => (negated ? 1 : 0));
  }

  /** Within an epoch a strategy can circle for free. That fails, and in a PTA it is not allowed. */
  private *epochs(
    optimum: Optimum,
    role: Uint8Array,
    open: Mask,
    options: Options & { cost: Uint32Array },
  ): Steps<Costed> {
    const { graph, ticks } = this.mdp;
    const collapsed = options.cost.includes(0)
      ? yield* endComponents(graph, open, yield* choicesWithout(graph, options.cost))
      : undefined;
    return yield* this.stage({ role, collapsed }, { ...options, mayStay: optimum === 'min' && !ticks }, 1);
  }
}
