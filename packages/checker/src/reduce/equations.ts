import { forwards, Place, runsOf, type Steps } from '@pincer/graph';
import { Interval } from '@pincer/numeric';
import { FIRST_STATE, REWARD, type Problem } from '@pincer/solver';
import { Role, type Classification } from './classification.ts';
import type { EquationOptions } from './options.ts';
import type { Mdp } from './query.ts';
import type { Slots } from './slots.ts';

export { INFINITE } from './slots.ts';
/** In `choiceOf`, a choice that the MDP does not have. */
export const ADDED = 0xffffffff;

/** How many of an end component's ways out are remembered, to tell whether a further one repeats them. */
const REMEMBERED_BITS = 12;

export interface Equations extends Omit<Problem, 'optimum' | 'ceiling'> {
  readonly cost?: Uint32Array;
  /** For each state of the MDP, its slot or `INFINITE`. */
  readonly slot: Int32Array;
  /** For each choice, that of the MDP or `ADDED`. */
  readonly choiceOf?: Uint32Array;
}

/** Writes the equations once, in the order of their slots. */
export function* buildEquations(
  mdp: Mdp,
  classification: Classification,
  options: EquationOptions,
  slots: Slots,
): Steps<Equations> {
  // What the graph alone decides needs no probabilities.
  if (slots.count > FIRST_STATE) yield* mdp.probabilities();
  const writer = new EquationWriter(mdp, classification, options, slots);
  yield* forwards(slots.count - FIRST_STATE, (from, to) =>
    writer.write(from + FIRST_STATE, to + FIRST_STATE),
  );
  const equations = writer.finish();
  const numbers = yield* keepUsed(equations.weight, mdp.table.values);
  const { runStart, cyclic } = yield* runsOf(slots.place, FIRST_STATE, slots.count);
  return { ...equations, numbers, componentStart: runStart, cyclic, slot: slots.slot };
}

/** The numbers of the table that some weights use. The weights become indices into them. */
function* keepUsed(weight: Uint32Array, table: readonly Interval[]): Steps<Interval[]> {
  const numbers: Interval[] = [];
  const renumbered = new Int32Array(table.length);
  const use = (index: number): number => numbers.push(table[index]);
  yield* forwards(weight.length, (from, to) => renumber(weight, renumbered, use, from, to));
  return numbers;
}

/** The entries of `renumbered` are 1 too high, so that 0 means none. */
function renumber(
  weight: Uint32Array,
  renumbered: Int32Array,
  use: (index: number) => number,
  from: number,
  to: number,
): void {
  for (let branch = from; branch < to; branch++) {
    const index = weight[branch];
    weight[branch] = (renumbered[index] ||= use(index)) - 1;
  }
}

/** Its arrays are sized for the worst case, as pages that are never written take no memory. */
class EquationWriter {
  private choices = 0;
  private readonly choiceStart: Uint32Array;
  private readonly branchStart: Uint32Array;
  private readonly choiceOf?: Uint32Array;
  private readonly target: Uint32Array;
  private readonly weight: Uint32Array;
  private readonly cost?: Uint32Array;
  /** By the hash of its branches, the latest way out of an end component. */
  private readonly remembered?: Int32Array;

  constructor(
    private readonly mdp: Mdp,
    private readonly classification: Classification,
    private readonly options: EquationOptions,
    private readonly slots: Slots,
  ) {
    const { simplification, earnings, cost } = options;
    const added = cost ? slots.count : (classification.collapsed?.count ?? 0);
    const choices = mdp.graph.choiceStart[mdp.states] + added;
    const branches = mdp.branches + (earnings ? choices : added);
    this.choiceStart = new Uint32Array(slots.count + 1);
    this.branchStart = new Uint32Array(choices + 1);
    this.choiceOf = simplification === 'all' ? undefined : new Uint32Array(choices);
    // Small equations should not keep the memory of a large search alive.
    const isLarge = slots.count > mdp.states / 4;
    this.target = isLarge ? new Uint32Array(slots.spare, 0, branches) : new Uint32Array(branches);
    this.weight = new Uint32Array(branches);
    this.cost = cost && new Uint32Array(branches);
    const dropsRepeats = simplification === 'all' && !cost && classification.collapsed;
    this.remembered = dropsRepeats ? new Int32Array(1 << REMEMBERED_BITS).fill(-1) : undefined;
  }

  /** Most choices are copied as they stand. All others take the general way, through `addSlot` and `addChoice`. */
  write(from: number, to: number): void {
    const { choiceStart, branchStart, target } = this.mdp.graph;
    const { probability } = this.mdp;
    const { usable, collapsed } = this.classification;
    const { earnings, cost } = this.options;
    const { stateOf, slot } = this.slots;
    const {
      choiceStart: newChoiceStart,
      branchStart: newBranchStart,
      target: newTarget,
      weight,
      choiceOf,
    } = this;
    const component = collapsed?.component;
    let { choices } = this;
    for (let own = from; own < to; newChoiceStart[++own] = choices) {
      const state = stateOf[own - FIRST_STATE] | 0;
      if (cost !== undefined || (component !== undefined && component[state] >= 0)) {
        this.choices = choices;
        this.addSlot(state, own);
        choices = this.choices;
        continue;
      }
      for (let choice = choiceStart[state] | 0, last = choiceStart[state + 1] | 0; choice < last; choice++) {
        if (usable !== undefined && usable[choice] === 0) continue;
        let written = newBranchStart[choices] | 0;
        let branch = branchStart[choice] | 0;
        const end = branchStart[choice + 1] | 0;
        const reward = earnings === undefined ? 0 : earnings[branch] | 0;
        for (; branch < end; branch++) {
          const successor = slot[target[branch]];
          if (successor === own || (earnings !== undefined && earnings[branch] !== reward)) break;
          newTarget[written] = successor;
          weight[written++] = probability[branch];
        }
        if (branch < end) {
          this.choices = choices;
          this.addChoice(choice, own, false);
          choices = this.choices;
          continue;
        }
        if (reward !== 0) {
          newTarget[written] = REWARD;
          weight[written++] = reward;
        }
        if (choiceOf !== undefined) choiceOf[choices] = choice;
        newBranchStart[++choices] = written;
      }
    }
    this.choices = choices;
  }

  private addSlot(state: number, own: number): void {
    const { choiceStart } = this.mdp.graph;
    const { slotInEpoch, nextMember, success, failure } = this.slots;
    const { role, usable, collapsed } = this.classification;
    if (role[state] !== Role.open) return this.addJump(role[state] === Role.heldAtOne ? success : failure);
    if (slotInEpoch[state] !== own) return this.addJump(slotInEpoch[state]);
    const isCollapsed = collapsed !== undefined && collapsed.component[state] >= 0;
    for (let member = state; member >= 0; member = isCollapsed && nextMember ? nextMember[member] : -1) {
      for (
        let choice = choiceStart[member] | 0, last = choiceStart[member + 1] | 0;
        choice < last;
        choice++
      ) {
        if ((usable !== undefined && usable[choice] === 0) || (isCollapsed && collapsed.inner[choice] !== 0))
          continue;
        this.addChoice(choice, own, isCollapsed);
      }
    }
    if (isCollapsed && (this.options.mayStay || this.choices === this.choiceStart[own]))
      this.addJump(failure);
  }

  private addJump(to: number): void {
    const branch = this.branchStart[this.choices];
    this.target[branch] = to;
    this.weight[branch] = 1;
    this.endChoice(ADDED, branch + 1);
  }

  private endChoice(choice: number, end: number): void {
    if (this.choiceOf) this.choiceOf[this.choices] = choice;
    this.branchStart[++this.choices] = end;
  }

  private addChoice(choice: number, own: number, mayRepeat: boolean): void {
    const { branchStart, target } = this.mdp.graph;
    const { probability } = this.mdp;
    const { earnings, cost } = this.options;
    const { slotInEpoch } = this.slots;
    const { target: newTarget, weight } = this;
    const first = this.branchStart[this.choices] | 0;
    const from = branchStart[choice] | 0;
    const end = branchStart[choice + 1] | 0;
    let written = first;
    let loops = 0;
    for (let branch = from; branch < end; branch++) {
      if (cost !== undefined && cost[branch] !== 0) this.addCostly(written, target[branch], cost[branch]);
      else if ((newTarget[written] = slotInEpoch[target[branch]]) === own) loops++;
      weight[written++] = probability[branch];
    }
    // A choice that only loops and is in no collapsed end component earns for ever: no minimum takes it.
    if (loops === end - from) return;
    const reward = earnings === undefined ? 0 : this.expectedReward(earnings, from, end);
    if (reward !== 0) {
      newTarget[written] = REWARD;
      weight[written++] = reward;
    }
    if (loops > 0) written = this.treatLoops(own, first, written);
    if (!mayRepeat || !this.isRepeat(own, first, written)) this.endChoice(choice, written);
  }

  private addCostly(branch: number, state: number, spent: number): void {
    const { slot, failure } = this.slots;
    const to = spent > (this.options.budget ?? Infinity) ? failure : slot[state];
    this.target[branch] = to;
    if (this.cost && to >= FIRST_STATE) this.cost[branch] = spent;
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

  /** Solves the loops among the branches of the latest choice, or notes them. Gives the new end of the branches. */
  private treatLoops(own: number, first: number, end: number): number {
    if (this.options.simplification === 'none') {
      this.slots.place[own] ||= Place.loop;
      return end;
    }
    const { target, weight, cost } = this;
    const { table } = this.mdp;
    let kept = first;
    let share = 0;
    for (let branch = first; branch < end; branch++) {
      if (target[branch] === own && (cost === undefined || cost[branch] === 0)) continue;
      if (target[branch] !== REWARD) share = table.sum(share, weight[branch]);
      if (cost !== undefined) cost[kept] = cost[branch];
      target[kept] = target[branch];
      weight[kept++] = weight[branch];
    }
    cost?.fill(0, kept, end);
    for (let branch = first; branch < kept; branch++) {
      const quotient = table.quotient(weight[branch], share);
      // The quotient of two wide enclosures can reach far above 1, where no probability lies.
      const isLoose = target[branch] !== REWARD && !table.values[quotient].isExact;
      weight[branch] = isLoose ? table.intern(table.values[quotient].min(Interval.ONE)) : quotient;
    }
    return kept;
  }

  /** Whether the slot is known to have a choice with the same branches as the latest one. */
  private isRepeat(own: number, first: number, end: number): boolean {
    const { remembered, branchStart, target, weight } = this;
    if (remembered === undefined) return false;
    let hash = 0;
    for (let branch = first; branch < end; branch++) {
      hash = Math.imul((hash + target[branch]) ^ (weight[branch] << 20), 0x9e3779b1);
    }
    const earlier = remembered[(hash >>>= 32 - REMEMBERED_BITS)];
    if (earlier >= this.choiceStart[own] && branchStart[earlier + 1] - branchStart[earlier] === end - first) {
      const shift = first - branchStart[earlier];
      let branch = first;
      while (
        branch < end &&
        target[branch] === target[branch - shift] &&
        weight[branch] === weight[branch - shift]
      )
        branch++;
      if (branch === end) return true;
    }
    remembered[hash] = this.choices;
    return false;
  }

  finish(): Pick<Equations, 'choiceStart' | 'branchStart' | 'target' | 'weight' | 'cost' | 'choiceOf'> {
    const branches = this.branchStart[this.choices];
    return {
      choiceStart: this.choiceStart,
      branchStart: this.branchStart.subarray(0, this.choices + 1),
      target: this.target.subarray(0, branches),
      weight: this.weight.subarray(0, branches),
      cost: this.cost?.subarray(0, branches),
      choiceOf: this.choiceOf?.subarray(0, this.choices),
    };
  }
}
