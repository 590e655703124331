import type { Clauses } from './clauses.ts';
import { isEndless, isFarOff, type Temporal, type Term, type Terms } from './terms.ts';

/** One way in which a word can satisfy a term, and that a deterministic automaton can check. */
export interface Guess {
  /** A term without promises, which must hold now. */
  readonly safety: Term;
  /** Terms without duties, each of which must hold infinitely often. */
  readonly recurring: readonly Term[];
}

/**
 * Guesses which untils hold infinitely often, and which releases from now on, as in the master theorem of Esparza,
 * Křetínský and Sickert. Only what matters under the answers so far is asked. docs/soundness.md has the argument.
 */
export function guessesFor(term: Term, terms: Terms, clauses: Clauses): Guess[] {
  const renewed = renewedIn(term);
  const covers = (wider: Guess, narrower: Guess): boolean =>
    wider.recurring.every((part) => narrower.recurring.includes(part)) &&
    clauses.implies(narrower.safety, wider.safety);
  let guesses: Guess[] = [];
  // The answers count upwards in binary, and an attempt adds a "no" for each question that is new.
  for (const answers: boolean[] = []; ; answers[answers.length - 1] = true) {
    const found = new Attempt(terms, renewed, answers).guess(term);
    if (found) {
      const guess = { ...found, safety: clauses.normal(found.safety) };
      terms.allowance.spend(guesses.length * (1 + guess.recurring.length));
      if (!guesses.some((other) => covers(other, guess)))
        guesses = [...guesses.filter((other) => !covers(guess, other)), guess];
    }
    while (answers.at(-1)) answers.pop();
    if (answers.length === 0) return guesses;
  }
}

/** The parts that can be asked for again and again. The automaton waits for any other until to be fulfilled. */
function renewedIn(whole: Term): Set<Term> {
  const [outer, renewed] = [new Set([whole]), new Set<Term>()];
  for (const term of outer) {
    if (isEndless(term, 'release') || isFarOff(term)) renewed.add(term);
    else for (const operand of term.operands) outer.add(operand);
  }
  for (const term of renewed) for (const operand of term.operands) renewed.add(operand);
  return renewed;
}

class Attempt {
  private readonly duties: Term[] = [];
  private readonly recurring = new Set<Term>();
  private readonly known = { until: new Map<Term, Term>(), release: new Map<Term, Term>() };
  private asked = 0;
  private hasFailed = false;

  constructor(
    private readonly terms: Terms,
    private readonly renewed: ReadonlySet<Term>,
    private readonly answers: boolean[],
  ) {}

  /** Undefined if the answers contradict each other or the term. */
  guess(term: Term): Guess | undefined {
    const { terms, duties, recurring } = this;
    const safety = terms.junction('and', [this.without('until', term), ...duties]);
    recurring.delete(terms.true);
    if (this.hasFailed || safety === terms.false) return undefined;
    return { safety, recurring: [...recurring].sort((first, second) => first.id - second.id) };
  }

  private ask(): boolean {
    return !this.hasFailed && (this.answers[this.asked++] ??= false);
  }

  /** The term under the guess, with no endless operator of one kind left. */
  private without(kind: Temporal, term: Term): Term {
    if (!(kind === 'until' ? term.hasPromise : term.hasDuty)) return term;
    const { terms } = this;
    const known = this.known[kind].get(term);
    terms.allowance.spend(8);
    if (known) return known;
    const change = (operand: Term): Term => this.without(kind, operand);
    const { operands, from, to } = term;
    let changed: Term;
    if (isEndless(term, kind)) changed = kind === 'until' ? this.weakened(term) : this.strengthened(term);
    else if (term.kind === 'until' || term.kind === 'release')
      changed = terms.temporal(term.kind, change(operands[0]), change(operands[1]), from, to);
    else changed = terms.mapJunction(term, change);
    this.known[kind].set(term, changed);
    return changed;
  }

  /** If the goal of an until comes infinitely often, the until need not insist on it. Otherwise it counts as false. */
  private weakened(until: Term): Term {
    const { terms } = this;
    if (!this.renewed.has(until) || !this.ask()) return terms.false;
    const recurring = this.without('release', until.operands[1]);
    this.recurring.add(recurring);
    this.hasFailed ||= recurring === terms.false;
    const stay = this.without('until', until.operands[0]);
    if (stay === terms.true) return stay;
    const goal = this.without('until', until.operands[1]);
    return terms.temporal('release', goal, terms.junction('or', [stay, goal]));
  }

  /** If a release holds from now on, it counts as true. Otherwise it holds only where it does get released. */
  private strengthened({ operands }: Term): Term {
    const { terms } = this;
    if (this.ask()) {
      const duty = terms.temporal('release', terms.false, this.without('until', operands[1]));
      this.duties.push(duty);
      this.hasFailed ||= duty === terms.false;
      return terms.true;
    }
    const release = this.without('release', operands[0]);
    if (release === terms.false) return release;
    const kept = this.without('release', operands[1]);
    return terms.temporal('until', kept, terms.junction('and', [release, kept]));
  }
}
