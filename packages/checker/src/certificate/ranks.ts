import { endComponents, ranksTowards, type Mask, type Steps } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import type { Bounds } from '@pincer/solver';
import type { Claim } from '@pincer/verifier';
import { roundedNumbers, widenDown, widenUp } from '../doubles/outward.ts';
import { INFINITE } from '../reduce/equations.ts';
import type { Mdp } from '../reduce/query.ts';
import type { Side } from '../result.ts';
import type { Vectors } from './vectors.ts';

/** Inductive values on the slots of an until, or of a reward until a goal. */
export interface Valued {
  readonly claim: Claim;
  readonly mdp: Mdp;
  readonly goal: Mask;
  /** The states in which a path goes on. */
  readonly open: Mask;
  readonly earnings?: Uint32Array;
  readonly slot: Int32Array;
  readonly vectors: Vectors;
}

/** The ranks of each side that has any. */
export function* ranksOf(valued: Valued): Steps<Partial<Record<Side, Uint32Array>>> {
  const { claim, earnings } = valued;
  if (earnings)
    return {
      lower: yield* ranksOfMissing(valued),
      upper: yield* ranksOfReaching(valued, 'upper', claim.optimum === 'min'),
    };
  // The slots of a negated until hold 1 less its values.
  return {
    lower: yield* ranksOfReaching(valued, claim.isNegated ? 'upper' : 'lower', claim.optimum === 'max'),
  };
}

/** Ranks that lead to the goal: under every strategy, or under one whose choices keep the values of a side. */
function* ranksOfReaching(valued: Valued, side: Side, isChosen: boolean): Steps<Uint32Array> {
  const { mdp, goal, open: through } = valued;
  if (!isChosen || mdp.isChain) return yield* ranksTowards(mdp.graph, { goal, through, needs: 'every' });
  yield* mdp.probabilities();
  const test = new ChoiceTest(valued, side);
  return yield* ranksTowards(mdp.graph, {
    goal,
    through,
    needs: 'some',
    isUsable: (choice) => test.keeps(choice),
  });
}

/** Ranks that lead to an end component without the goal, where the reward is infinite. */
function* ranksOfMissing({ claim, mdp: { graph }, slot }: Valued): Steps<Uint32Array | undefined> {
  if (!slot.includes(INFINITE)) return undefined;
  const through = Uint8Array.from(slot, (own) => Number(own === INFINITE));
  const collapsed = yield* endComponents(graph, through);
  const none = new Uint8Array(graph.states);
  if (claim.optimum === 'min')
    return yield* ranksTowards(graph, { goal: none, through, needs: 'every', collapsed });
  const goal = none.map((_, state) => Number(collapsed !== undefined && collapsed.component[state] >= 0));
  return yield* ranksTowards(graph, { goal, through, needs: 'some' });
}

/** Whether a choice of the model is worth at least its state's lower value, or at most the upper. */
class ChoiceTest {
  private readonly numbers: Bounds;
  private readonly isUpper: boolean;

  constructor(
    private readonly valued: Valued,
    private readonly side: Side,
  ) {
    this.numbers = roundedNumbers({ numbers: valued.mdp.table.values });
    this.isUpper = side === 'upper';
  }

  /**
   * Branches into the state's own slot cancel, but for what they earn. The others' worth is compared with what they would
   * be worth at the state's value: in doubles, widened by a unit more for each value and each reward, and else exactly.
   */
  keeps(choice: number): boolean {
    const { mdp, slot, earnings, vectors } = this.valued;
    const { branchStart, target, owner } = mdp.graph;
    const { probability } = mdp;
    const { lower, upper } = this.numbers;
    const values = vectors.doubles[this.side];
    const own = slot[owner[choice]];
    if (own === INFINITE) return false;
    const trivial = !this.isUpper ? 0 : earnings ? Infinity : 1;
    if (values[own] === trivial && !vectors.hasFractions(own)) return true;

    let least = 0;
    let most = 0;
    let leastShare = 0;
    let mostShare = 0;
    for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
      const next = slot[target[branch]];
      if (next === INFINITE || (values[next] === Infinity && !vectors.hasFractions(next))) return false;
      const weight = probability[branch];
      const earned = earnings ? earnings[branch] : 0;
      const value = next === own ? 0 : values[next];
      least += lower[weight] * (value + lower[earned]);
      most += upper[weight] * (value + upper[earned]);
      if (next === own) continue;
      leastShare += lower[weight];
      mostShare += upper[weight];
    }
    if (mostShare === 0 && !earnings) return true;
    const terms = branchStart[choice + 1] - branchStart[choice] + 2;
    if (most < Infinity && values[own] < Infinity) {
      if (widenDown(least, terms) > widenUp(mostShare * values[own], terms)) return !this.isUpper;
      if (widenUp(most, terms) < widenDown(leastShare * values[own], terms)) return this.isUpper;
    }
    return this.keepsExactly(choice, own);
  }

  private keepsExactly(choice: number, own: number): boolean {
    const { mdp, slot, earnings, vectors } = this.valued;
    const { branchStart, target } = mdp.graph;
    const { values: numbers } = mdp.table;
    let gain = Interval.ZERO;
    for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
      const next = slot[target[branch]];
      const earned = earnings ? earnings[branch] : 0;
      if (next === own && earned === 0) continue;
      const rise =
        next === own ? Rational.ZERO : vectors.value(this.side, next).subtract(vectors.value(this.side, own));
      gain = gain.add(numbers[mdp.probability[branch]].multiply(numbers[earned].add(Interval.exactly(rise))));
    }
    return this.isUpper ? gain.upper.sign <= 0 : gain.lower.sign >= 0;
  }
}
