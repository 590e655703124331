import {
  add,
  copy,
  drop,
  equal,
  increase,
  int,
  multiply,
  store,
  when,
  WORD,
} from '../machine/instructions.ts';
import type { Code, FixedCell } from '../machine/instructions.ts';
import { X, Y, type Program } from '../machine/program.ts';

const MOST_BRANCHES = 1024;
const MOST_WORDS = 1 << 16;

/** Where generated code writes states, choices and branches, in the form of a `Batch`, which collects them from there. */
export class Outbox {
  /** How many it holds. */
  readonly states: FixedCell;
  readonly choices: FixedCell;
  readonly branches: FixedCell;
  /** How many the batch holds. */
  readonly earlierChoices: FixedCell;
  readonly earlierBranches: FixedCell;
  /** The addresses of its arrays. */
  readonly choiceEnd: number;
  readonly origin: number;
  readonly branchEnd: number;
  readonly probability: number;
  readonly target: number;
  readonly earned: number;
  private readonly makeRoom: Code;

  constructor(
    program: Program,
    readonly width: number,
    readonly rewards: number,
    collect: () => void,
  ) {
    const capacity = Math.min(MOST_BRANCHES, Math.ceil(MOST_WORDS / (width + rewards)));
    this.states = program.cell();
    this.choices = program.cell();
    this.branches = program.cell();
    this.earlierChoices = program.cell();
    this.earlierBranches = program.cell();
    // Every state and every choice has a branch, though those of the first may have been collected.
    const array = (words = 1) => program.allocate((capacity + 1) * words * WORD);
    this.choiceEnd = array();
    this.origin = array();
    this.branchEnd = array();
    this.probability = array();
    this.target = array(width);
    this.earned = array(rewards);
    this.makeRoom = when(equal(this.branches.value, int(capacity)), drop(program.ask(collect)));
  }

  get allChoices(): Code {
    return add(this.earlierChoices.value, this.choices.value);
  }

  get allBranches(): Code {
    return add(this.earlierBranches.value, this.branches.value);
  }

  /** The target's words lie at an offset from an address. */
  addBranch(probability: Code, address: Code, offset: number, amounts: readonly Code[]): Code {
    const placeOf = (words: number): Code => multiply(X.value, int(words * WORD));
    return [
      this.makeRoom,
      X.set(this.branches.value),
      this.branches.set(add(X.value, int(1))),
      store(placeOf(1), this.probability, probability),
      Y.set(placeOf(this.width)),
      copy(Y.value, address, this.width, this.target, offset),
      ...amounts.map((amount, reward) => store(placeOf(this.rewards), this.earned + reward * WORD, amount)),
    ].join('');
  }

  addChoice(origin: Code): Code {
    return [
      X.set(multiply(this.choices.value, int(WORD))),
      store(X.value, this.origin, origin),
      store(X.value, this.branchEnd, this.allBranches),
      increase(this.choices, 1),
    ].join('');
  }

  addState(): Code {
    const place = multiply(this.states.value, int(WORD));
    return store(place, this.choiceEnd, this.allChoices) + increase(this.states, 1);
  }
}
