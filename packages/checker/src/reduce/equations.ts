import { backwards, forwards, linkMembers, type Graph, type Steps } from '@pincer/graph';
import { Interval } from '@pincer/numeric';
import { FIRST_STATE, ONE, REWARD, ZERO } from '@pincer/solver';
import { Role, type Classification } from './classification.ts';
import type { Mdp } from './query.ts';

export const INFINITE = -1;
/** In `choiceOf`, a choice that the MDP does not have. */
export const ADDED = 0xffffffff;

export interface EquationOptions {
  /** Swaps the values 0 and 1. */
  readonly negated?: boolean;
  readonly earnings?: Uint32Array;
  readonly cost?: Uint32Array;
  /** A branch that costs more than this fails. */
  readonly budget?: number;
  /** Whether a strategy may fail by staying in a collapsed end component. */
  readonly mayStay?: boolean;
  /** Gives each state of a collapsed end component a slot, for when their values in earlier epochs differ. */
  readonly separateMembers?: boolean;
  /** Replaces x = p·x + rest by x = rest / (1 − p), exactly. */
  readonly solveSelfLoops: boolean;
}

/** A problem whose slots are in reverse breadth-first order, and whose weights index the MDP's table. */
export interface Equations extends Graph {
  readonly weight: Uint32Array;
  readonly cost?: Uint32Array;
  /** For each state of the MDP, its slot or `INFINITE`. */
  readonly slot: Int32Array;
  /** For each choice, that of the MDP or `ADDED`. */
  readonly choiceOf: Uint32Array;
}

export function* buildEquations(
  mdp: Mdp,
  classification: Classification,
  options: EquationOptions,
): Steps<Equations> {
  const { role, collapsed } = classification;
  const component = collapsed?.count ? collapsed.component : undefined;
  const links = collapsed && linkMembers(collapsed);
  const leaderOf = (state: number): number =>
    component && links && component[state] >= 0 && role[state] === Role.open
      ? links.first[component[state]]
      : state;
  const [failure, success] = options.negated ? [ONE, ZERO] : [ZERO, ONE];

  const slot = new Int32Array(mdp.states);
  const stateOf = new Uint32Array(mdp.states + FIRST_STATE);
  let slots = FIRST_STATE;
  yield* backwards(mdp.states, (from, to) => {
    for (let state = to - 1; state >= from; state--) {
      if (role[state] === Role.zero) slot[state] = failure;
      else if (role[state] === Role.one) slot[state] = success;
      else if (role[state] === Role.infinite) slot[state] = INFINITE;
      else if (options.separateMembers || leaderOf(state) === state) stateOf[(slot[state] = slots++)] = state;
    }
  });
  if (component && !options.separateMembers) {
    yield* forwards(mdp.states, (from, to) => {
      for (let state = from; state < to; state++) slot[state] = slot[leaderOf(state)];
    });
  }

  const writer = new EquationWriter(mdp, classification, options, slot, slots, failure);
  yield* forwards(slots, (from, to) => {
    for (let own = Math.max(from, FIRST_STATE); own < to; own++) {
      const state = stateOf[own];
      if (role[state] !== Role.open) {
        writer.addJump(role[state] === Role.heldAtOne ? success : failure);
      } else if (leaderOf(state) !== state) {
        writer.addJump(slot[leaderOf(state)]);
      } else if (component && links && component[state] >= 0) {
        for (let member = state; member >= 0; member = links.next[member]) writer.addChoices(member, own);
        if (options.mayStay || writer.choices === writer.choiceStart[own]) writer.addJump(failure);
      } else {
        writer.addChoices(state, own);
      }
      writer.choiceStart[own + 1] = writer.choices;
    }
  });
  return writer.finish();
}

/** Its arrays are sized for the worst case, as pages that are never written take no memory. */
class EquationWriter {
  choices = 0;
  readonly choiceStart: Uint32Array;
  private branches = 0;
  private readonly branchStart: Uint32Array;
  private readonly choiceOf: Uint32Array;
  private readonly target: Uint32Array;
  private readonly weight: Uint32Array;
  private readonly cost?: Uint32Array;

  constructor(
    private readonly mdp: Mdp,
    private readonly classification: Classification,
    private readonly options: EquationOptions,
    private readonly slot: Int32Array,
    slots: number,
    private readonly failure: number,
  ) {
    const choices = mdp.graph.choiceStart[mdp.states] + slots;
    const branches = mdp.probability.length + (options.earnings ? choices : slots);
    this.choiceStart = new Uint32Array(slots + 1);
    this.branchStart = new Uint32Array(choices + 1);
    this.choiceOf = new Uint32Array(choices);
    this.target = new Uint32Array(branches);
    this.weight = new Uint32Array(branches);
    this.cost = options.cost && new Uint32Array(branches);
  }

  addJump(to: number): void {
    this.addBranch(to, 1);
    this.endChoice(ADDED);
  }

  addChoices(state: number, own: number): void {
    const { usable, collapsed } = this.classification;
    const { choiceStart } = this.mdp.graph;
    for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) {
      if ((!usable || usable[choice]) && !collapsed?.inner[choice]) this.addChoice(choice, own);
    }
  }

  private addChoice(choice: number, own: number): void {
    const { graph, probability, table } = this.mdp;
    const { cost, budget = Infinity, earnings, solveSelfLoops } = this.options;
    const first = this.branches;
    const from = graph.branchStart[choice];
    const end = graph.branchStart[choice + 1];
    let loops = 0;
    for (let branch = from; branch < end; branch++) {
      const spent = cost ? cost[branch] : 0;
      const to = spent > budget ? this.failure : this.slot[graph.target[branch]];
      if (to === own && spent === 0) {
        loops++;
        if (solveSelfLoops) continue;
      }
      if (this.cost && to >= FIRST_STATE) this.cost[this.branches] = spent;
      this.addBranch(to, probability[branch]);
    }
    // A choice that only loops and is in no collapsed end component earns for ever: no minimum takes it.
    if (loops === end - from) {
      this.branches = first;
      return;
    }
    const leaving = this.branches;
    const reward = earnings ? this.expectedReward(earnings, from, end) : 0;
    if (reward !== 0) this.addBranch(REWARD, reward);
    if (loops > 0 && solveSelfLoops) {
      let share = 0;
      for (let branch = first; branch < leaving; branch++) share = table.sum(share, this.weight[branch]);
      for (let branch = first; branch < this.branches; branch++) {
        const quotient = table.quotient(this.weight[branch], share);
        // The quotient of two wide enclosures can reach far above 1, where no probability lies.
        const isLoose = branch < leaving && !table.values[quotient].isExact;
        this.weight[branch] = isLoose ? table.intern(table.values[quotient].min(Interval.ONE)) : quotient;
      }
    }
    this.endChoice(choice);
  }

  private expectedReward(earnings: Uint32Array, from: number, end: number): number {
    const { probability, table } = this.mdp;
    let branch = from + 1;
    while (branch < end && earnings[branch] === earnings[from]) branch++;
    if (branch === end) return earnings[from];
    let sum = 0;
    for (branch = from; branch < end; branch++)
      sum = table.sum(sum, table.product(probability[branch], earnings[branch]));
    return sum;
  }

  private addBranch(to: number, weight: number): void {
    this.target[this.branches] = to;
    this.weight[this.branches++] = weight;
  }

  private endChoice(choice: number): void {
    this.choiceOf[this.choices] = choice;
    this.branchStart[++this.choices] = this.branches;
  }

  finish(): Equations {
    return {
      choiceStart: this.choiceStart,
      branchStart: this.branchStart.subarray(0, this.choices + 1),
      target: this.target.subarray(0, this.branches),
      weight: this.weight.subarray(0, this.branches),
      cost: this.cost?.subarray(0, this.branches),
      slot: this.slot,
      choiceOf: this.choiceOf.subarray(0, this.choices),
    };
  }
}
