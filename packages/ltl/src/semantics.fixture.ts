// Random formulas, and their truth on a lasso by the definition of LTL. Nothing here shares code with the translation.
import fc from 'fast-check';

export const atom = (atom) => ({ operator: 'atom', atom }) as any;
export const apply = (operator, ...operands) => ({ operator, operands }) as any;

const bounds = fc.oneof(
  { weight: 6, arbitrary: fc.constant({}) },
  fc.nat(3).map((to) => ({ to })),
  fc.nat(2).map((from) => ({ from })),
  fc.tuple(fc.nat(2), fc.nat(2)).map(([from, more]) => ({ from, to: from + more })),
);

export function formulas(depth, { atoms = 3, isBounded = true } = {}): fc.Arbitrary<any> {
  const leaf = fc.oneof({ weight: 12, arbitrary: fc.nat(atoms - 1).map(atom) }, fc.boolean());
  if (depth === 0) return leaf;
  const inner = formulas(depth - 1, { atoms, isBounded });
  const operation = fc
    .tuple(fc.constantFrom(...'not and or X F F G G U U W R'.split(' ')), inner, inner, bounds)
    .map(([operator, left, right, bound]) => ({
      operator,
      operands: ['not', 'X', 'F', 'G'].includes(operator) ? [left] : [left, right],
      ...(isBounded && /^[FGUWR]$/.test(operator) && bound),
    }));
  return fc.oneof(leaf, { weight: 7, arbitrary: operation });
}

/** In PRISM's syntax, with all parentheses. */
export function formulaText(formula, names): string {
  if (typeof formula === 'boolean') return String(formula);
  if (formula.operator === 'atom') return names[formula.atom];
  const { operator, operands, from, to } = formula;
  const bound =
    from === undefined
      ? to === undefined
        ? ''
        : `<=${to}`
      : to === undefined
        ? `>=${from}`
        : `[${from},${to}]`;
  const sign = ({ not: '!', and: '&', or: '|' }[operator] ?? operator) + bound;
  const [left, right] = operands.map((operand) => formulaText(operand, names));
  return right === undefined ? `(${sign} ${left})` : `(${left} ${sign} ${right})`;
}

/** At each position of a word that goes on with `word[loop]` after its last letter. A letter has a truth for each atom. */
export function truthsOn(formula, word, loop): boolean[] {
  if (typeof formula === 'boolean') return word.map(() => formula);
  if (formula.operator === 'atom') return word.map((letter) => letter[formula.atom]);
  const { operator, operands, from = 0, to = Infinity } = formula;
  const [a, b] = operands.map((operand) => truthsOn(operand, word, loop));
  const next = (at) => (at + 1 < word.length ? at + 1 : loop);
  const until = (start, stay, goal) => {
    for (let step = 0, at = start; step <= Math.min(to, from + word.length); step++, at = next(at)) {
      if (step >= from && goal(at)) return true;
      if (!stay(at)) return false;
    }
    return false;
  };
  const truthAt = {
    not: (at) => !a[at],
    and: (at) => a[at] && b[at],
    or: (at) => a[at] || b[at],
    X: (at) => a[next(at)],
    F: (at) =>
      until(
        at,
        () => true,
        (it) => a[it],
      ),
    G: (at) =>
      !until(
        at,
        () => true,
        (it) => !a[it],
      ),
    U: (at) =>
      until(
        at,
        (it) => a[it],
        (it) => b[it],
      ),
    W: (at) =>
      !until(
        at,
        (it) => a[it] && !b[it],
        (it) => !a[it] && !b[it],
      ),
    R: (at) =>
      !until(
        at,
        (it) => !a[it],
        (it) => !b[it],
      ),
  }[operator];
  return word.map((_, at) => truthAt(at));
}
