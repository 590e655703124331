import { partsOf, type Term, type Terms } from './terms.ts';

/** Terms as disjunctions of conjunctions. Finitely many of those can be made from the parts of one formula. */
export class Clauses {
  private readonly known = new Map<Term, Term>();

  constructor(private readonly terms: Terms) {}

  /** An equivalent term in that form, in which no clause and no part of one is evidently needless. */
  normal(term: Term): Term {
    if (term.kind !== 'and' && term.kind !== 'or') return term;
    let normal = this.known.get(term);
    if (!normal) {
      const operands = term.operands.map((operand) => this.normal(operand));
      normal = term.kind === 'or' ? this.anyOf(operands) : this.allOf(operands);
      this.known.set(term, normal);
    }
    return normal;
  }

  /** For normal terms. It may miss an implication, but claims no false one. */
  implies(first: Term, second: Term): boolean {
    const weaker = partsOf(second, 'or');
    return partsOf(first, 'or').every((clause) => weaker.some((other) => this.entails(clause, other)));
  }

  private entails(first: Term, second: Term): boolean {
    const [given, wanted] = [partsOf(first, 'and'), partsOf(second, 'and')];
    return wanted.every((part) => {
      this.terms.allowance.spend(1 + given.length);
      return given.some((own) => own === part || isStricter(own, part));
    });
  }

  private anyOf(operands: readonly Term[]): Term {
    const clauses = partsOf(this.terms.junction('or', operands), 'or');
    return this.terms.junction(
      'or',
      clauses.filter((clause) => !clauses.some((other) => other !== clause && this.entails(clause, other))),
    );
  }

  private allOf(operands: readonly Term[]): Term {
    const single = operands.filter(({ kind }) => kind !== 'or');
    return operands
      .filter(({ kind }) => kind === 'or')
      .reduce(
        (before, { operands: clauses }) =>
          this.anyOf(
            partsOf(before, 'or').flatMap((own) => clauses.map((other) => this.clause([own, other]))),
          ),
        this.clause(single),
      );
  }

  private clause(operands: readonly Term[]): Term {
    const { terms } = this;
    const parts = partsOf(terms.junction('and', operands), 'and');
    terms.allowance.spend(parts.length ** 2);
    return terms.junction(
      'and',
      parts.filter((part) => !parts.some((other) => isStricter(other, part))),
    );
  }
}

/** Whether two terms differ only in their bounds, which both end, and the first implies the second. */
function isStricter(first: Term, second: Term): boolean {
  if (first.to === Infinity || second.to === Infinity || first === second || first.kind !== second.kind)
    return false;
  if (first.operands[0] !== second.operands[0] || first.operands[1] !== second.operands[1]) return false;
  const [inner, outer] = first.kind === 'until' ? [first, second] : [second, first];
  return outer.from <= inner.from && inner.to <= outer.to;
}
