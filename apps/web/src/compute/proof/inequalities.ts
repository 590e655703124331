import type { Certificate, Side } from '@pincer/checker';
import { isChain } from '@pincer/language';
import { Interval, toDecimal } from '@pincer/numeric';
import type { PackedState } from '@pincer/statespace';
import { exactText, rationalOf } from '../../text/format.ts';
import { choiceNames } from '../states/choice-names.ts';
import type { Spelling } from '../states/spelling.ts';
import { range } from '../states/state-details.ts';

const MOST = { choices: 50, terms: 12 };
const LONGEST_NUMBER = 26;

export interface ChoiceWorth {
  readonly name: string;
  /** As `1/2 · 0.25 + 1/2 · 0.75`. */
  readonly sum: string;
  /** The sum less the state's value, rounded towards 0. */
  readonly margin: string;
  readonly holds: boolean;
  readonly leastRank: string;
}

export interface Inequality {
  readonly side: Side;
  readonly value: string;
  /** Absent where the value needs none. */
  readonly rank?: string;
  /** How many choices must keep the value. A chain has only one. */
  readonly needs?: 'some' | 'every';
  readonly choices: readonly ChoiceWorth[];
  readonly isCut: boolean;
}

/** The two inequalities of a state in numbers, or why it has none. */
export function inequalitiesAt(
  certificate: Certificate,
  packed: PackedState,
  spelling: Spelling,
): Inequality[] | string {
  const { space, claim, isListed } = certificate;
  const state = space.find(packed);
  if (state < 0) return 'This state lies beyond the goal, so the certificate says nothing of it.';
  if (!isListed[state])
    return `Paths end in this state, so its value is ${certificate.text('lower', state)} by definition, and it has no inequality.`;
  const [first, end] = space.choiceStart.subarray(state, state + 2);
  const choices = range(first, Math.min(end, first + MOST.choices));
  const names = choiceNames(
    space.model,
    choices.map((choice) => space.originOf(choice)),
  );
  return (['lower', 'upper'] as const).map((side) => {
    const rank = certificate.rank(side, state);
    return {
      side,
      value: exactText(rationalOf(certificate.text(side, state)), LONGEST_NUMBER),
      rank: rank < Infinity ? `${rank}` : undefined,
      needs: isChain(space.model.type)
        ? undefined
        : (side === 'lower') === (claim.optimum === 'max')
          ? 'some'
          : 'every',
      choices: choices.map((choice, index) => ({
        name: names[index].full,
        ...worthOf(certificate, side, { state, choice }, spelling),
      })),
      isCut: end - first > MOST.choices,
    };
  });
}

function worthOf(
  certificate: Certificate,
  side: Side,
  { state, choice }: Record<'state' | 'choice', number>,
  spelling: Spelling,
): Omit<ChoiceWorth, 'name'> {
  const { space, claim } = certificate;
  const earnings = claim.reward && space.earnings(claim.reward);
  const valueAt = (at: number) => rationalOf(certificate.text(side, at));
  const own = valueAt(state);
  const terms = range(space.branchStart[choice], space.branchStart[choice + 1]).map((branch) => ({
    weight: space.numbers[space.probability[branch]],
    reward: space.numbers[earnings?.[branch] ?? 0],
    next: valueAt(space.target[branch]),
    rank: certificate.rank(side, space.target[branch]),
  }));
  const texts = terms.slice(0, MOST.terms).map(({ weight, reward, next }) => {
    const value = exactText(next, LONGEST_NUMBER);
    return `${spelling(weight, LONGEST_NUMBER)} · ${reward.upper.sign > 0 ? `(${spelling(reward, LONGEST_NUMBER)} + ${value})` : value}`;
  });
  const least = terms.reduce((rank, term) => Math.min(rank, term.rank), Infinity);
  const shown = {
    sum: [...texts, ...(terms.length > MOST.terms ? ['…'] : [])].join(' + '),
    leastRank: least < Infinity ? `${least}` : '∞',
  };

  const isEndless = terms.some(({ next }) => !next.isFinite);
  if (isEndless || !own.isFinite) {
    const margin = isEndless === !own.isFinite ? 'both ∞' : isEndless ? '+∞' : '-∞';
    return { ...shown, margin, holds: side === 'lower' ? isEndless : !own.isFinite };
  }
  const gain = terms.reduce(
    (sum, { weight, reward, next }) =>
      sum.add(weight.multiply(reward.add(Interval.exactly(next.subtract(own))))),
    Interval.ZERO,
  )[side];
  const margin = toDecimal(gain, gain.sign > 0 ? 'down' : 'up', 3);
  return {
    ...shown,
    margin: gain.sign > 0 ? `+${margin}` : margin,
    holds: gain.sign !== (side === 'lower' ? -1 : 1),
  };
}
