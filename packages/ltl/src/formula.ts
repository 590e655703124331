/**
 * A formula of LTL over numbered atoms. Parts may be shared. With a bound, `a U b` needs b at a step from `from` to
 * `to`, and a at all steps before. `a R b` is `!(!a U !b)` and `a W b` is `!((a & !b) U (!a & !b))`, with the same bound.
 */
export type Ltl =
  | boolean
  | { readonly operator: 'atom'; readonly atom: number }
  | {
      readonly operator: 'not' | 'and' | 'or' | 'X' | 'F' | 'G' | 'U' | 'W' | 'R';
      readonly operands: readonly Ltl[];
      readonly from?: number;
      readonly to?: number;
    };

/**
 * What holds at one step, by atom. An atom that is not known may count as both true and false, or as neither. A formula
 * is then accepted on all the words that may satisfy it, or only on those that surely do.
 */
export interface Letter {
  readonly isTrue: readonly boolean[];
  readonly isFalse: readonly boolean[];
}

export function negation(formula: Ltl): Ltl {
  return { operator: 'not', operands: [formula] };
}

/** Computes something for each part once, from the results for its operands. */
export function foldFormula<T>(formula: Ltl, combine: (part: Ltl, operands: T[]) => T): T {
  const known = new Map<Ltl, T>();
  const visit = (part: Ltl): T => {
    if (!known.has(part)) {
      const operands = typeof part === 'object' && part.operator !== 'atom' ? part.operands : [];
      known.set(part, combine(part, operands.map(visit)));
    }
    return known.get(part) as T;
  };
  return visit(formula);
}

/** The last step on which the formula's truth can depend, counted from 0. */
export function horizonOf(formula: Ltl): number {
  return foldFormula<number>(formula, (part, operands) => {
    if (typeof part === 'boolean' || part.operator === 'atom') return 0;
    const inner = operands.reduce((most, horizon) => Math.max(most, horizon), 0);
    if (['not', 'and', 'or'].includes(part.operator)) return inner;
    return inner + (part.operator === 'X' ? 1 : (part.to ?? Infinity));
  });
}

/** Whether its form shows that any word which satisfies it does so by a finite prefix: nothing must last for ever. */
export function isCoSafe(formula: Ltl): boolean {
  // For each part, the answer for it and for its negation.
  return foldFormula<readonly [boolean, boolean]>(formula, (part, operands) => {
    if (typeof part === 'boolean' || part.operator === 'atom') return [true, true];
    const { operator, from = 0, to = Infinity } = part;
    const [own, negated] = [0, 1].map((side) => operands.every((answers) => answers[side]));
    if (operator === 'not') return [negated, own];
    // A lower bound makes W read its left operand both ways.
    const [holds, fails] = operator === 'W' && from > 0 ? [own && negated, own && negated] : [own, negated];
    if (to < Infinity || ['and', 'or', 'X'].includes(operator)) return [holds, fails];
    return operator === 'F' || operator === 'U' ? [holds, false] : [false, fails];
  })[0];
}
