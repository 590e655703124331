import type { Outbox } from './compile/outbox.ts';
import { withRoom } from './growth.ts';
import { WORD } from './machine/instructions.ts';
import { copyWords } from './machine/memory.ts';

/** The choices and branches of some states. */
export class Batch {
  states = 0;
  choices = 0;
  branches = 0;
  /** For each state, the number of choices up to its last. */
  choiceEnd = new Int32Array(64);
  origin = new Int32Array(64);
  branchEnd = new Int32Array(64);
  probability = new Int32Array(0);
  /** `layout.stateWords` for each branch. */
  target = new Int32Array(0);
  /** One for each branch and reward. */
  earned = new Int32Array(0);

  clear(): void {
    this.states = 0;
    this.choices = 0;
    this.branches = 0;
  }

  /** Empties the outbox, whose counts go on from those of the batch. */
  protected open(outbox: Outbox, words: Int32Array): void {
    words[outbox.states.index] = words[outbox.choices.index] = words[outbox.branches.index] = 0;
    words[outbox.earlierChoices.index] = this.choices;
    words[outbox.earlierBranches.index] = this.branches;
  }

  /** Moves what is in the outbox into the batch. */
  protected collect(outbox: Outbox, words: Int32Array): void {
    const { width, rewards } = outbox;
    const states = words[outbox.states.index];
    const choices = words[outbox.choices.index];
    const branches = words[outbox.branches.index];
    this.choiceEnd = appended(this.choiceEnd, this.states, words, outbox.choiceEnd, states);
    this.origin = appended(this.origin, this.choices, words, outbox.origin, choices);
    this.branchEnd = appended(this.branchEnd, this.choices, words, outbox.branchEnd, choices);
    this.probability = appended(this.probability, this.branches, words, outbox.probability, branches);
    this.target = appended(this.target, this.branches * width, words, outbox.target, branches * width);
    this.earned = appended(this.earned, this.branches * rewards, words, outbox.earned, branches * rewards);
    this.states += states;
    this.choices += choices;
    this.branches += branches;
    this.open(outbox, words);
  }

  /** Forgets the choices of a state that is not complete. */
  protected dropIncomplete(): void {
    this.choices = this.firstChoice;
    this.branches = this.firstBranchOf(this.choices);
  }

  /** Of the state that is not complete. */
  protected get firstChoice(): number {
    return this.states > 0 ? this.choiceEnd[this.states - 1] : 0;
  }

  protected firstBranchOf(choice: number): number {
    return choice > 0 ? this.branchEnd[choice - 1] : 0;
  }
}

function appended(
  array: Int32Array<ArrayBuffer>,
  length: number,
  words: Int32Array,
  address: number,
  count: number,
): Int32Array<ArrayBuffer> {
  const larger = withRoom(array, length + count);
  copyWords(words, address / WORD, larger, length, count);
  return larger;
}
