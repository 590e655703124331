import { Clauses } from './clauses.ts';
import type { Letter, Ltl } from './formula.ts';
import { guessesFor, type Guess } from './guesses.ts';
import { Allowance } from './limits.ts';
import { Progression } from './progression.ts';
import { spell } from './spelling.ts';
import { isEndless, partsOf, Terms, type Term } from './terms.ts';

interface State {
  /** What the rest of the word must satisfy. */
  readonly rest: Term;
  /** And what must also hold infinitely often. They are awaited in turn, and `turn` counts those seen in this round. */
  readonly recurring: readonly Term[];
  readonly turn: number;
  /** What is still missing of the one whose turn it is. */
  readonly awaited: Term;
  jumps?: readonly number[];
}

/**
 * A limit-deterministic Büchi automaton that is good for MDPs, built as far as it is walked. It starts in state 0, and
 * accepts a word if some run visits accepting states infinitely often. Each letter leads to one state. The only choice is
 * that of a _jump_, which reads nothing, and leads to where there are no more jumps. A safety or co-safety formula has
 * none. The methods throw `TooLarge` beyond the limits.
 */
export class Automaton {
  private readonly terms = new Terms(new Allowance());
  private readonly clauses = new Clauses(this.terms);
  private readonly states: State[] = [];
  private readonly numbers = new Map<string, number>();
  private readonly progressions = new Map<Letter, Progression>();

  constructor(formula: Ltl) {
    this.stateFor(this.clauses.normal(this.terms.of(formula)));
  }

  /** The states found so far. */
  get size(): number {
    return this.states.length;
  }

  /** Work is saved where the same letter is the same object. */
  step(state: number, letter: Letter): number {
    const { terms, clauses } = this;
    const progression = this.progressions.get(letter) ?? new Progression(terms, letter);
    this.progressions.set(letter, progression);
    const after = (term: Term): Term => clauses.normal(progression.after(term));
    const before = this.states[state];
    const { recurring } = before;
    const rest = after(before.rest);
    if (recurring.length === 0 || rest === terms.false) return this.stateFor(rest);

    let turn = before.turn % recurring.length;
    let awaited = after(turn === before.turn ? before.awaited : this.eventually(recurring[0]));
    while (awaited === terms.true && ++turn < recurring.length)
      awaited = after(this.eventually(recurring[turn]));
    return this.numberOf({ rest, recurring, turn, awaited });
  }

  /** Whether `jumps` may give any. It is far quicker than that. */
  mayJump(state: number): boolean {
    const { hasPromise, hasDuty } = this.states[state].rest;
    return hasPromise && hasDuty;
  }

  jumps(state: number): readonly number[] {
    if (!this.mayJump(state)) return [];
    const own = this.states[state];
    return (own.jumps ??= guessesFor(own.rest, this.terms, this.clauses).map((it) => this.stateOf(it)));
  }

  /** False for the states that every accepting run leaves for good. */
  mayLast(state: number): boolean {
    const { rest } = this.states[state];
    return !rest.hasPromise && rest !== this.terms.false;
  }

  isAccepting(state: number): boolean {
    const { recurring, turn } = this.states[state];
    return this.mayLast(state) && turn === recurring.length;
  }

  /** Set for the two states that are never left, and accept all words or none. */
  verdict(state: number): boolean | undefined {
    const { rest, recurring } = this.states[state];
    if (rest === this.terms.false) return false;
    return rest === this.terms.true && recurring.length === 0 ? true : undefined;
  }

  /** What the state asks of the rest of the word, with these names for the atoms. */
  describe(state: number, names: readonly string[]): string {
    const { terms } = this;
    const { rest, recurring, turn, awaited } = this.states[state];
    const often = recurring.map((term) => terms.temporal('release', terms.false, this.eventually(term)));
    const text = spell(terms.junction('and', [rest, ...often]), names);
    return turn < recurring.length ? `${text}, awaiting ${spell(awaited, names)}` : text;
  }

  private eventually(term: Term): Term {
    return this.terms.temporal('until', this.terms.true, term);
  }

  /** A term that is a guess already needs no jump. With several `G F`, one is quicker: it puts off the taking of turns. */
  private stateFor(rest: Term): number {
    const { terms } = this;
    const parts = partsOf(rest, 'and');
    const promising = parts.filter(({ hasPromise }) => hasPromise);
    const inner = promising.length === 1 && isEndless(promising[0], 'release') && promising[0].operands;
    const isRecurrence =
      inner && inner[0] === terms.false && isEndless(inner[1], 'until') && !inner[1].hasDuty;
    if (!isRecurrence || inner[1].operands[0] !== terms.true)
      return this.stateOf({ safety: rest, recurring: [] });
    const others = parts.filter(({ hasPromise }) => !hasPromise);
    return this.stateOf({ safety: terms.junction('and', others), recurring: [inner[1].operands[1]] });
  }

  private stateOf({ safety, recurring }: Guess): number {
    const awaited = recurring.length > 0 ? this.eventually(recurring[0]) : this.terms.true;
    return this.numberOf({ rest: safety, recurring, turn: 0, awaited: this.clauses.normal(awaited) });
  }

  private numberOf(state: State): number {
    const { rest, recurring, turn, awaited } = state;
    const key = `${rest.id} ${turn} ${awaited.id} ${recurring.map(({ id }) => id).join()}`;
    let number = this.numbers.get(key);
    if (number === undefined) {
      this.terms.allowance.admit(this.states.length + 1);
      this.numbers.set(key, (number = this.states.push(state) - 1));
    }
    return number;
  }
}
