import { literalText } from '@pincer/ltl';

/** A short condition that holds of just these letters, in each of which bit k is the truth of atom k. */
export function conditionText(letters: ReadonlySet<number>, names: readonly string[]): string {
  const all = [...Array(2 ** names.length).keys()];
  const matching = (letter: number, fixed: number): number[] =>
    all.filter((other) => ((other ^ letter) & fixed) === 0);
  const uncovered = new Set(letters);
  const clauses: string[][] = [];
  for (const letter of uncovered) {
    let fixed = all.length - 1;
    for (const atom of names.keys()) {
      const fewer = fixed & ~(1 << atom);
      if (matching(letter, fewer).every((other) => letters.has(other))) fixed = fewer;
    }
    for (const other of matching(letter, fixed)) uncovered.delete(other);
    clauses.push(
      names.flatMap((name, atom) =>
        (fixed >> atom) & 1 ? literalText(name, ((letter >> atom) & 1) === 1) : [],
      ),
    );
  }
  return clauses.map((literals) => literals.join(' & ') || 'true').join(' | ');
}
