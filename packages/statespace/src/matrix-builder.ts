import { withRoom } from './growth.ts';
import type { NumberTable } from './number-table.ts';
import type { StateSpace } from './space.ts';
import type { StateStore } from './state-store.ts';
import type { Successors } from './successors.ts';

export interface Matrix extends Pick<StateSpace, 'choiceStart' | 'branchStart' | 'target' | 'probability'> {
  /** For each choice, its number among the `Origins`. */
  readonly origin: Uint32Array;
}

/** Up to this many branches, a choice is searched for a repeated target branch by branch. */
const SHORT_CHOICE = 8;

/** Gathers choices into the flat arrays of a state space. Branches alike in target and earnings become one. */
export class MatrixBuilder {
  states = 0;
  choices = 0;
  branches = 0;
  choiceStart = new Uint32Array(1024);
  branchStart = new Uint32Array(1024);
  private origin = new Uint32Array(1024);
  target = new Uint32Array(1024);
  probability = new Uint32Array(1024);
  private earned: Uint32Array[];
  private numbers = new Int32Array(0);
  /** For long choices: the latest branch into each state. */
  private latest = new Uint32Array(0);

  constructor(
    private readonly table: NumberTable,
    rewards: number,
  ) {
    this.earned = Array.from({ length: rewards }, () => new Uint32Array(1024));
  }

  get bytes(): number {
    return 4 * (this.states + 2 * this.choices + (2 + this.earned.length) * this.branches);
  }

  /** Ends a state, when the batch that is still to be appended holds this many choices. */
  endState(pendingChoices: number): void {
    if (this.states + 2 > this.choiceStart.length)
      this.choiceStart = withRoom(this.choiceStart, this.states + 2);
    this.choiceStart[++this.states] = this.choices + pendingChoices;
  }

  append(batch: Successors, store: StateStore): void {
    this.makeRoom(batch);
    const { numbers, target, probability, earned, branchStart, origin } = this;
    store.addAll(batch.target, batch.branches, numbers);
    let { branches, choices } = this;
    for (let choice = 0, from = 0; choice < batch.choices; choice++) {
      const first = branches;
      const end = batch.branchEnd[choice];
      const isLong = end - from > SHORT_CHOICE;
      if (isLong) this.latest = withRoom(this.latest, store.count);
      for (; from < end; from++) {
        const state = numbers[from];
        let twin = isLong ? this.latest[state] : branches - 1;
        if (!isLong) while (twin >= first && target[twin] !== state) twin--;
        if (
          twin >= first &&
          twin < branches &&
          target[twin] === state &&
          this.earnsAlike(twin, batch, from)
        ) {
          probability[twin] = this.table.sum(probability[twin], batch.probability[from]);
          continue;
        }
        if (isLong) this.latest[state] = branches;
        for (let reward = 0; reward < earned.length; reward++) {
          earned[reward][branches] = batch.earned[from * earned.length + reward];
        }
        target[branches] = state;
        probability[branches++] = batch.probability[from];
      }
      origin[choices] = batch.origin[choice];
      branchStart[++choices] = branches;
    }
    this.branches = branches;
    this.choices = choices;
  }

  private earnsAlike(branch: number, batch: Successors, from: number): boolean {
    const { earned } = this;
    for (let reward = 0; reward < earned.length; reward++) {
      if (earned[reward][branch] !== batch.earned[from * earned.length + reward]) return false;
    }
    return true;
  }

  private makeRoom(batch: Successors): void {
    const branches = this.branches + batch.branches;
    if (branches > this.target.length) {
      this.target = withRoom(this.target, branches);
      this.probability = withRoom(this.probability, branches);
      this.earned = this.earned.map((amounts) => withRoom(amounts, branches));
    }
    this.branchStart = withRoom(this.branchStart, this.choices + batch.choices + 1);
    this.origin = withRoom(this.origin, this.choices + batch.choices);
    this.numbers = withRoom(this.numbers, batch.branches);
  }

  /** Views of the rows so far, with what each branch earns of each reward. */
  finish(): Matrix & { earned: Uint32Array[] } {
    return {
      earned: this.earned.map((amounts) => amounts.subarray(0, this.branches)),
      choiceStart: this.choiceStart.subarray(0, this.states + 1),
      branchStart: this.branchStart.subarray(0, this.choices + 1),
      origin: this.origin.subarray(0, this.choices),
      target: this.target.subarray(0, this.branches),
      probability: this.probability.subarray(0, this.branches),
    };
  }
}
