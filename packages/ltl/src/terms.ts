import { foldFormula, type Ltl } from './formula.ts';
import type { Allowance } from './limits.ts';

export type Junction = 'and' | 'or';
export type Temporal = 'until' | 'release';

/** A formula with negations on atoms only. Equal terms are one object. */
export interface Term {
  readonly id: number;
  readonly kind: Junction | Temporal | 'atom' | 'negated atom';
  readonly operands: readonly Term[];
  readonly atom: number;
  /** The bound of a temporal term. One without an end starts at 0. */
  readonly from: number;
  readonly to: number;
  /** Whether it holds an until without an end, and likewise a release. */
  readonly hasPromise: boolean;
  readonly hasDuty: boolean;
  /** Whether it stays true with any letters put in front, and with any taken off. */
  readonly isEventual: boolean;
  readonly isUniversal: boolean;
}

/** What it takes to look a term up, in operations. */
const LOOKUP_COST = 40;

export function isEndless(term: Term, kind: Temporal): boolean {
  return term.kind === kind && term.to === Infinity;
}

/** Whether no finite prefix bears on the term, as with `G F a` and `F G a`. */
export function isFarOff({ isEventual, isUniversal, hasPromise, hasDuty }: Term): boolean {
  return isEventual && isUniversal && hasPromise && hasDuty;
}

/** The operands of a junction of this kind, of which any other term is the only one. */
export function partsOf(term: Term, kind: Junction): readonly Term[] {
  return term.kind === kind ? term.operands : [term];
}

/** Makes terms, and simplifies them in ways that hold for all letters. */
export class Terms {
  private readonly known = new Map<string, Term>();
  readonly true: Term;
  readonly false: Term;

  constructor(readonly allowance: Allowance) {
    this.true = this.make('and', []);
    this.false = this.make('or', []);
  }

  of(formula: Ltl): Term {
    // For each part, its term and that of its negation.
    return foldFormula<readonly [Term, Term]>(formula, (part, operands) => {
      if (typeof part === 'boolean') return part ? [this.true, this.false] : [this.false, this.true];
      if (part.operator === 'atom')
        return [this.make('atom', [], part.atom), this.make('negated atom', [], part.atom)];
      const { from = 0, to = Infinity } = part;
      type Pair = readonly [Term, Term];
      const not = ([holds, fails]: Pair): Pair => [fails, holds];
      const and = (pairs: readonly Pair[]): Pair => [
        this.junction(
          'and',
          pairs.map(([holds]) => holds),
        ),
        this.junction(
          'or',
          pairs.map(([, fails]) => fails),
        ),
      ];
      const until = (stay: Pair, goal: Pair, first = from, last = to): Pair => [
        this.temporal('until', stay[0], goal[0], first, last),
        this.temporal('release', stay[1], goal[1], first, last),
      ];
      const [left, right] = operands;
      const anything = and([]);
      switch (part.operator) {
        case 'not':
          return not(left);
        case 'and':
          return and(operands);
        case 'or':
          return not(and(operands.map(not)));
        case 'X':
          return until(anything, left, 1, 1);
        case 'F':
          return until(anything, left);
        case 'G':
          return not(until(anything, not(left)));
        case 'U':
          return until(left, right);
        case 'R':
          return not(until(not(left), not(right)));
        case 'W':
          // Without a lower bound, the first step at which both fail comes after steps at which the left one holds.
          return not(until(from > 0 ? and([left, not(right)]) : not(right), and([not(left), not(right)])));
      }
    })[0];
  }

  junction(kind: Junction, operands: readonly Term[]): Term {
    const deciding = kind === 'and' ? this.false : this.true;
    if (operands.includes(deciding)) return deciding;
    const parts = [...new Set(operands.flatMap((operand) => partsOf(operand, kind)))];
    if (parts.length === 1) return parts[0];
    return this.make(
      kind,
      parts.sort((first, second) => first.id - second.id),
    );
  }

  /** A junction of changed operands, of which those after one that decides are not looked at. */
  mapJunction({ kind, operands }: Term, change: (operand: Term) => Term): Term {
    const deciding = kind === 'and' ? this.false : this.true;
    const changed: Term[] = [];
    for (const operand of operands) {
      changed.push(change(operand));
      if (changed.at(-1) === deciding) return deciding;
    }
    return this.junction(kind as Junction, changed);
  }

  /** The comments speak of an until. A release is its mirror image. */
  temporal(kind: Temporal, left: Term, right: Term, from = 0, to = Infinity): Term {
    const isUntil = kind === 'until';
    const [always, never] = isUntil ? [this.true, this.false] : [this.false, this.true];
    if (right === never || to < from || (from > 0 && left === never)) return never;
    if (from === 0 && (left === never || to === 0)) return right;
    if (right === always && (from === 0 || left === always)) return right;
    if (to < Infinity) return this.make(kind, [left, right], 0, from, to);
    // What holds at some later step holds at once.
    if (from === 0)
      return (isUntil ? right.isEventual : right.isUniversal) ? right : this.make(kind, [left, right]);
    // The left operand holds until the bound opens, and from there on the until has no bound.
    return this.junction(isUntil ? 'and' : 'or', [
      this.temporal(isUntil ? 'release' : 'until', never, left, 0, from - 1),
      this.temporal(kind, always, this.temporal(kind, left, right), from, from),
    ]);
  }

  private make(kind: Term['kind'], operands: readonly Term[], atom = 0, from = 0, to = Infinity): Term {
    this.allowance.spend(LOOKUP_COST + 4 * operands.length);
    const key = `${kind} ${atom} ${from} ${to} ${operands.map(({ id }) => id).join()}`;
    let term = this.known.get(key);
    if (term) return term;
    const isAtomic = kind === 'atom' || kind === 'negated atom';
    const [isPromise, isDuty] = [kind === 'until' && to === Infinity, kind === 'release' && to === Infinity];
    term = {
      id: this.known.size,
      kind,
      operands,
      atom,
      from,
      to,
      hasPromise: isPromise || operands.some(({ hasPromise }) => hasPromise),
      hasDuty: isDuty || operands.some(({ hasDuty }) => hasDuty),
      isEventual:
        (isPromise && operands[0] === this.true) || (!isAtomic && operands.every((it) => it.isEventual)),
      isUniversal:
        (isDuty && operands[0] === this.false) || (!isAtomic && operands.every((it) => it.isUniversal)),
    };
    this.known.set(key, term);
    return term;
  }
}
