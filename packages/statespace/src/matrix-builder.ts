import { withReserve, withRoom } from './growth.ts';
import type { NumberTable } from './number-table.ts';
import type { StateSpace } from './space.ts';
import type { StateStore } from './state-store.ts';
import type { Successors } from './successors.ts';

export interface Matrix extends Pick<StateSpace, 'choiceStart' | 'branchStart' | 'target' | 'probability'> {
  /** For each choice, its number among the `Origins`. */
  readonly origin: Uint32Array;
}

/** The choices and branches of some states, whose targets are still packed. */
export type Batch = Readonly<
  Pick<
    Successors,
    | 'states'
    | 'choices'
    | 'branches'
    | 'choiceEnd'
    | 'branchEnd'
    | 'origin'
    | 'probability'
    | 'target'
    | 'earned'
  >
>;

/** Rows that were gathered apart, and in which targets, numbers and origins have indices of their own. */
export interface Rows {
  readonly choiceEnd: Int32Array;
  readonly branchEnd: Int32Array;
  readonly origin: Int32Array;
  readonly target: Int32Array;
  readonly probability: Int32Array;
  readonly earned: readonly Int32Array[];
}

/** What each index of some `Rows` stands for. */
export type Translation = Readonly<Record<'states' | 'numbers' | 'origins', Int32Array>>;

/** Up to this many branches, a choice is searched for a repeated target branch by branch. */
const SHORT_CHOICE = 32;
const RESIDUES = 4096;

/** Gathers choices into the flat arrays of a state space. Branches alike in target and earnings become one. */
export class MatrixBuilder {
  states = 0;
  choices = 0;
  branches = 0;
  choiceStart: Int32Array = new Int32Array(1024);
  branchStart: Int32Array = new Int32Array(1024);
  private origin: Int32Array = new Int32Array(1024);
  target: Int32Array = new Int32Array(1024);
  probability: Int32Array = new Int32Array(1024);
  private earned: Int32Array[];
  /** By the residue of a state's number, the latest choice + 1 with a branch to such a state. */
  private readonly reachedBy = new Int32Array(RESIDUES);
  /** For long choices: the latest branch into each state. */
  private latest = new Int32Array(0);

  constructor(
    private readonly table: NumberTable,
    rewards: number,
  ) {
    this.earned = Array.from({ length: rewards }, () => new Int32Array(1024));
  }

  get bytes(): number {
    return 4 * (this.states + 2 * this.choices + (2 + this.earned.length) * this.branches);
  }

  append(batch: Batch, store: StateStore): void {
    this.makeRoom(batch.states, batch.choices, batch.branches);
    const { states, choices, branches, earned } = this;
    store.addAll(batch.target, batch.branches, this.target, branches);
    copy(batch.probability, batch.branches, this.probability, branches);
    for (let reward = 0; reward < earned.length; reward++) {
      if (earned.length === 1) copy(batch.earned, batch.branches, earned[0], branches);
      else copyEvery(earned.length, reward, batch.earned, batch.branches, earned[reward], branches);
    }
    copy(batch.origin, batch.choices, this.origin, choices);
    copyPlus(choices, batch.choiceEnd, batch.states, this.choiceStart, states + 1);
    this.states += batch.states;
    this.endChoices(batch, store.count);
  }

  adopt(rows: Rows, translation: Translation): void {
    const { choiceEnd, branchEnd, target } = rows;
    this.makeRoom(choiceEnd.length, branchEnd.length, target.length);
    const { states, choices, branches } = this;
    copyPlus(choices, choiceEnd, choiceEnd.length, this.choiceStart, states + 1);
    copyPlus(branches, branchEnd, branchEnd.length, this.branchStart, choices + 1);
    translate(translation.origins, rows.origin, this.origin, choices);
    translate(translation.states, target, this.target, branches);
    translate(translation.numbers, rows.probability, this.probability, branches);
    rows.earned.forEach((amounts, reward) =>
      translate(translation.numbers, amounts, this.earned[reward], branches),
    );
    this.states += choiceEnd.length;
    this.choices += branchEnd.length;
    this.branches += target.length;
  }

  /** Views of the rows so far, for another builder to adopt before this one goes on. It starts again with none. */
  handOver(): Rows {
    const { states, choices, branches } = this;
    this.states = this.choices = this.branches = 0;
    this.reachedBy.fill(0);
    return {
      choiceEnd: this.choiceStart.subarray(1, states + 1),
      branchEnd: this.branchStart.subarray(1, choices + 1),
      origin: this.origin.subarray(0, choices),
      target: this.target.subarray(0, branches),
      probability: this.probability.subarray(0, branches),
      earned: this.earned.map((amounts) => amounts.subarray(0, branches)),
    };
  }

  /** Ends the choices of a batch whose branches have all been copied, and closes the gaps that merging them leaves. */
  private endChoices(batch: Batch, states: number): void {
    const { branchEnd, choices: count } = batch;
    const { target, branchStart, reachedBy, branches: base } = this;
    let { choices } = this;
    /** The branches from `unmoved` on have yet to move down by `gap`. */
    let [unmoved, gap] = [base, 0];
    for (let choice = 0, first = base; choice < count; choice++) {
      const end = base + branchEnd[choice];
      choices++;
      let mayRepeat = false;
      if (end - first > 1) {
        for (let branch = first; branch < end; branch++) {
          const residue = target[branch] & (RESIDUES - 1);
          if (reachedBy[residue] === choices) mayRepeat = true;
          reachedBy[residue] = choices;
        }
      }
      if (mayRepeat) {
        this.moveDown(unmoved, first, gap);
        gap = end - this.merge(first, end, first - gap, states);
        unmoved = end;
      }
      branchStart[choices] = end - gap;
      first = end;
    }
    this.moveDown(unmoved, base + batch.branches, gap);
    this.branches = base + batch.branches - gap;
    this.choices = choices;
  }

  private moveDown(from: number, end: number, gap: number): void {
    if (gap === 0 || from === end) return;
    this.target.copyWithin(from - gap, from, end);
    this.probability.copyWithin(from - gap, from, end);
    for (const amounts of this.earned) amounts.copyWithin(from - gap, from, end);
  }

  /** Moves the branches of one choice down to `first`, each into the latest one like it. Returns their new end. */
  private merge(from: number, end: number, first: number, states: number): number {
    const { target, probability, earned } = this;
    const isLong = end - from > SHORT_CHOICE;
    if (isLong) this.latest = withRoom(this.latest, states);
    let to = first;
    for (; from < end; from++) {
      const state = target[from];
      let twin = isLong ? this.latest[state] : to - 1;
      if (!isLong) while (twin >= first && target[twin] !== state) twin--;
      if (twin >= first && twin < to && target[twin] === state && this.earnAlike(twin, from)) {
        probability[twin] = this.table.sum(probability[twin], probability[from]);
        continue;
      }
      if (isLong) this.latest[state] = to;
      for (let reward = 0; reward < earned.length; reward++) earned[reward][to] = earned[reward][from];
      target[to] = state;
      probability[to++] = probability[from];
    }
    return to;
  }

  private earnAlike(first: number, second: number): boolean {
    const { earned } = this;
    for (let reward = 0; reward < earned.length; reward++) {
      if (earned[reward][first] !== earned[reward][second]) return false;
    }
    return true;
  }

  private makeRoom(moreStates: number, moreChoices: number, moreBranches: number): void {
    const { states, choices, branches } = this;
    if (branches + moreBranches > this.target.length) {
      const grown = (array: Int32Array): Int32Array => withReserve(array, branches, branches + moreBranches);
      this.target = grown(this.target);
      this.probability = grown(this.probability);
      this.earned = this.earned.map(grown);
    }
    this.choiceStart = withReserve(this.choiceStart, states + 1, states + moreStates + 1);
    this.branchStart = withReserve(this.branchStart, choices + 1, choices + moreChoices + 1);
    this.origin = withReserve(this.origin, choices, choices + moreChoices);
  }

  /** Views of the rows so far, with what each branch earns of each reward. */
  finish(): Matrix & { earned: Uint32Array[] } {
    const view = ({ buffer }: Int32Array, length: number): Uint32Array => new Uint32Array(buffer, 0, length);
    return {
      earned: this.earned.map((amounts) => view(amounts, this.branches)),
      choiceStart: view(this.choiceStart, this.states + 1),
      branchStart: view(this.branchStart, this.choices + 1),
      origin: view(this.origin, this.choices),
      target: view(this.target, this.branches),
      probability: view(this.probability, this.branches),
    };
  }
}

/** A long thin model has batches of a few branches, for which a view would cost more than a loop. */
function copy(source: Int32Array, count: number, to: Int32Array, at: number): void {
  if (count > 32) to.set(source.subarray(0, count), at);
  else for (let index = 0; index < count; index++) to[at + index] = source[index];
}

function copyPlus(offset: number, source: Int32Array, count: number, to: Int32Array, at: number): void {
  for (let index = 0; index < count; index++) to[at + index] = offset + source[index];
}

function translate(meaning: Int32Array, source: Int32Array, to: Int32Array, at: number): void {
  for (let index = 0; index < source.length; index++) to[at + index] = meaning[source[index]];
}

function copyEvery(
  stride: number,
  first: number,
  source: Int32Array,
  count: number,
  to: Int32Array,
  at: number,
): void {
  for (let index = 0; index < count; index++) to[at + index] = source[first + index * stride];
}
