import { InputError, type PathBound } from '@pincer/language';
import { commonMeasure, Rational } from '@pincer/numeric';
import type { StateSpace } from '@pincer/statespace';
import type { CostWindow, Mdp } from '../reduce/query.ts';

export const MAX_EPOCHS = 2 ** 31 - 2;

/** A bound in whole units of cost; a unit is `unit` steps, time or reward. */
export function costWindow(space: StateSpace, mdp: Mdp, bound: PathBound): CostWindow & { unit: Rational } {
  const { lower, upper, measure, at } = bound;
  if (mdp.ticks) refuseUnsoundInTime(bound);
  else if (measure === 'time')
    throw InputError.of('unsupported', 'a time bound needs a model with clocks', at);

  const branches = mdp.probability.length;
  const earnings = typeof measure === 'object' ? space.earnings(measure) : undefined;
  const amounts = new Map<number, Rational>();
  for (const index of new Set(earnings)) {
    if (!space.numbers[index].isExact)
      throw InputError.of('unsupported', 'a bound on an irrational reward is not supported', at);
    amounts.set(index, space.numbers[index].lower);
  }
  const common = [...amounts.values()].reduce(commonMeasure, Rational.ZERO);
  const unit = common.sign > 0 ? common : Rational.of(space.tick);

  const units = (value: Rational): number => Number(value.numerator);
  const from = !lower
    ? 0
    : lower.strict
      ? units(lower.value.divide(unit).floor()) + 1
      : units(lower.value.divide(unit).ceil());
  const to = !upper
    ? Infinity
    : upper.strict
      ? units(upper.value.divide(unit).ceil()) - 1
      : units(upper.value.divide(unit).floor());
  if (from > MAX_EPOCHS || (upper && to > MAX_EPOCHS)) {
    throw InputError.of(
      'limit',
      `this bound is more than ${MAX_EPOCHS} times the smallest amount that can be spent`,
      at,
    );
  }

  const cost = new Uint32Array(branches);
  if (earnings) {
    // Spending more than the bound is the same however much more it is.
    const most = Math.max(upper ? to + 1 : from, 1);
    const costs = new Uint32Array(space.numbers.length);
    amounts.forEach((amount, index) => (costs[index] = Math.min(units(amount.divide(unit)), most)));
    for (let branch = 0; branch < branches; branch++) cost[branch] = costs[earnings[branch]];
  } else if (mdp.ticks) {
    mdp.ticks.forEach((isTick, choice) => (cost[space.branchStart[choice]] = isTick));
  } else {
    cost.fill(1);
  }
  return { cost, from: Math.max(from, 0), to, unit };
}

function refuseUnsoundInTime({ measure, lower, upper, at }: PathBound): void {
  const refuse = (what: string): InputError =>
    InputError.of('clock', `digital clocks are not sound for ${what}`, at);
  if (measure !== 'time') throw refuse('a bound on steps or rewards; bound the time');
  if (lower && (lower.value.sign > 0 || lower.strict)) throw refuse('a lower time bound; write <=');
  if (upper?.strict) throw refuse('a strict time bound; write <=');
  if (upper && !upper.value.isInteger)
    throw refuse('a time bound that is no whole number; use a smaller unit of time');
}
