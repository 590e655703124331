import { Rational } from '@pincer/numeric';
import type { Choice } from './choices.ts';
import type { Claim } from './claim.ts';
import type { Bound, Entry } from './reading.ts';

/** A choice with the entry of each branch's target. */
type Row = { readonly choice: Choice; readonly next: readonly Entry[] };

/**
 * Whether Q ≥ x for the lower side, and Q ≤ x for the upper. Q − x has the sign of Σ weight · (reward + next − x) plus
 * what time earns. An irrational number counts as the end of its enclosure that is against the claim.
 */
function keeps({ branches, perTime }: Choice, next: Bound[], isLower: boolean, x: Rational): boolean {
  const isEndless = next.some((bound) => !bound.x.isFinite);
  if (isEndless || !x.isFinite) return isLower ? isEndless : !x.isFinite;
  // Fractions are not reduced on the way, as that would take most of the time.
  let { numerator: top, denominator: bottom } = isLower ? perTime.lower : perTime.upper;
  branches.forEach(({ weight, reward }, index) => {
    const value = next[index].x.add(isLower ? reward.lower : reward.upper);
    if (value === x) return;
    const rise = value.numerator * x.denominator - x.numerator * value.denominator;
    const factor = rise > 0n === isLower ? weight.lower : weight.upper;
    const below = factor.denominator * value.denominator * x.denominator;
    if (bottom % below !== 0n) [top, bottom] = [top * below, bottom * below];
    top += factor.numerator * rise * (bottom / below);
  });
  return isLower ? top >= 0n : top <= 0n;
}

/** The first condition that a state outside the goal breaks. docs/certificates.md says why they suffice. */
export function brokenCondition({ optimum, reward }: Claim, own: Entry, rows: Row[]): string | undefined {
  for (const side of ['lower', 'upper'] as const) {
    const [{ x, rank }, isLower] = [own[side], side === 'lower'];
    const [quantifier, which] =
      isLower === (optimum === 'max') ? (['some', 'no'] as const) : (['every', 'not every'] as const);
    if (x.sign < 0 || (!reward && x.compare(Rational.ONE) > 0)) return `the ${side} value is out of range`;
    const targets = rows.map(({ next }) => next.map((entry) => (isLower ? entry.lower : entry.upper)));
    const isKept = rows.map(({ choice }, index) => keeps(choice, targets[index], isLower, x));
    if (!isKept[quantifier](Boolean))
      return `${isLower ? 'x ≤ F(x)' : 'F(x) ≤ x'} fails: ${which} choice is worth ${isLower ? 'at least' : 'at most'} the ${side} value`;

    if (!reward && !isLower) continue;
    const needsRank = !reward ? x.sign > 0 : x.isFinite !== isLower;
    if (rank === Infinity && needsRank) return `the ${side} value needs a finite rank`;
    const descends = (next: Bound[], index: number): boolean => {
      const isBelow = next.some((other) => other.rank < rank);
      return reward && isLower ? isBelow || next.every((t) => t.rank === rank) : isBelow && isKept[index];
    };
    if (rank < Infinity && !targets[quantifier](descends))
      return `the ${side} rank fails: ${which} choice bears it out`;
  }
  return undefined;
}
