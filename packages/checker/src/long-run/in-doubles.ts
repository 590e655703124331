import type { Steps } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import { GivingUp, type Budget } from '../budget.ts';
import { Bias } from './bias.ts';
import { isChain } from './component.ts';
import { Correction } from './correction.ts';
import { anchorOf } from './recurrence.ts';
import type { Rounded } from './rounded.ts';

/** The first nudge is this part of the width, which suits a chain that forgets its start in some dozen steps. */
const NUDGE = { ofWidth: 2 ** -11, most: 2 ** -24, least: 2 ** -52, shrinking: 2 ** -7 };
/** Corrections count as useless once this many in a row have not halved the residuals. */
const PATIENCE = 4;
const MAX_STRATEGIES = 10_000;

/**
 * Strategy iteration in doubles, which yields ever new bounds on the gain. Nothing here is trusted but `Bias.measure`.
 * It settles on one side and then on the other, and starts again with a smaller nudge for as long as it is asked to.
 */
export function* gainInDoubles(
  component: Rounded,
  width: number,
  budget: Budget,
  eliminates = true,
): Generator<Interval | void, void> {
  const bias = new Bias(component, budget);
  const correction = new Correction(component, bias, budget, eliminates);
  let strategies = 0;

  function* adoptStrategy(): Steps<void> {
    if (++strategies > MAX_STRATEGIES) throw new GivingUp('strategy iteration does not settle');
    correction.aimAt(yield* anchorOf(component, bias.strategy, bias.advantage, budget));
  }

  function* settle(): Generator<Interval | void, void> {
    for (let least = Infinity, useless = 0; ;) {
      const { lower, upper, noise } = yield* bias.measure();
      yield Interval.between(Rational.fromNumber(lower), Rational.fromNumber(upper));
      const isImproved = !isChain(component) && (yield* bias.improve(strategies === 0 ? 0 : noise));
      if (isImproved || strategies === 0) {
        yield* adoptStrategy();
        [least, useless] = [Infinity, 0];
      } else if (noise === 0) {
        return;
      } else if (noise < least / 2) {
        [least, useless] = [noise, 0];
      } else if (++useless === PATIENCE) {
        correction.tryHarder();
        [least, useless] = [Infinity, 0];
      }
      yield* correction.apply();
    }
  }

  bias.nudge = Math.min(Math.max(width * NUDGE.ofWidth, NUDGE.least), NUDGE.most);
  for (; ; bias.nudge *= NUDGE.shrinking) {
    yield* settle();
    bias.sign = -bias.sign;
    yield* settle();
    if (bias.nudge <= NUDGE.least) return;
  }
}
