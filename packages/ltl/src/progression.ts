import type { Letter } from './formula.ts';
import { isFarOff, type Term, type Terms } from './terms.ts';

/** What a term asks of the rest of a word, once one letter has been read. */
export class Progression {
  private readonly known = new Map<Term, Term>();

  constructor(
    private readonly terms: Terms,
    private readonly letter: Letter,
  ) {}

  after(term: Term): Term {
    this.terms.allowance.spend(4);
    let rest = this.known.get(term);
    if (!rest) this.known.set(term, (rest = this.unfold(term)));
    return rest;
  }

  private unfold(term: Term): Term {
    const { terms, letter } = this;
    const { kind, operands, atom, from, to } = term;
    if (kind === 'atom' || kind === 'negated atom')
      return (kind === 'atom' ? letter.isTrue : letter.isFalse)[atom] ? terms.true : terms.false;
    if (isFarOff(term)) return term;
    if (kind === 'and' || kind === 'or') return terms.mapJunction(term, (operand) => this.after(operand));
    const [left, right] = operands;
    const [inner, outer] = kind === 'until' ? (['and', 'or'] as const) : (['or', 'and'] as const);
    const later = terms.temporal(kind, left, right, Math.max(from - 1, 0), to - 1);
    const waiting = terms.junction(inner, [this.after(left), later]);
    return from > 0 ? waiting : terms.junction(outer, [this.after(right), waiting]);
  }
}
