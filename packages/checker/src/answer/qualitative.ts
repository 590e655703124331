import { Chance } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import { isProbability, type AnyQuery } from '../reduce/query.ts';
import type { ThresholdGoal } from './answer.ts';
import { truthOf, type Truths } from './truth.ts';

/** Whether the graph alone decides a threshold. */
export function isQualitative(query: AnyQuery, { value }: ThresholdGoal): boolean {
  return value.sign <= 0 || (isProbability(query) && value.compare(Rational.ONE) >= 0);
}

/** Against such a threshold, any value that is neither 0 nor a probability of 1 compares as ½ does. */
export function qualitativeTruths({
  relation,
  value,
}: ThresholdGoal): Record<'zero' | 'between' | 'one', number> {
  const [zero, between, one] = [Rational.ZERO, Rational.of(1, 2), Rational.ONE].map((sample) =>
    truthOf(Interval.exactly(sample).satisfies(relation, Interval.exactly(value))),
  );
  return { zero, between, one };
}

export function truthsByChance(chance: Uint8Array, threshold: ThresholdGoal): Truths {
  const { zero, between, one } = qualitativeTruths(threshold);
  return chance.map((own) => (own === Chance.zero ? zero : own === Chance.one ? one : between));
}
