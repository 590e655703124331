import { Poisson, type Ends, type Rational } from '@pincer/numeric';
import type { Bounds, Series } from '@pincer/solver';
import { widenDown, widenUp } from '../../doubles/outward.ts';

/** The two ways to get across one piece of time, between which the optimum lies. */
export interface Piece {
  /** The epochs that either takes. */
  readonly ticks: number;
  /** By a strategy that is told at the start how often the clock will tick. None that goes by the time does better. */
  readonly foreseeing: Series;
  /** By one that only counts the ticks so far. */
  readonly counting: Series;
}

function boundsOf(length: number, endsAt: (index: number) => Ends): Bounds {
  const bounds = { lower: new Float64Array(length), upper: new Float64Array(length) };
  for (let index = 0; index < length; index++) [bounds.lower[index], bounds.upper[index]] = endsAt(index);
  return bounds;
}

/** Of two probabilities, the first being the less. */
function quotient(part: Ends, whole: Ends): Ends {
  return [widenDown(part[0] / whole[1], 1), Math.min(widenUp(part[1] / whole[0], 1), 1)];
}

/** A piece in which the clock ticks `mean` times on average. Each of the two tails that it leaves out has about `tail`. */
export function pieceOf(mean: Rational, tail: number, most: number): Piece {
  const poisson = new Poisson(mean);
  const ticks = Math.max(poisson.cutoff(tail), 1);
  let first = 0;
  while (first < ticks && poisson.below(first + 1)[1] <= tail) first++;
  const rest = widenUp((poisson.below(first)[1] + poisson.atLeast(ticks)[1]) * most, 2);
  const weights = (weightAt: (tick: number) => Ends) =>
    boundsOf(ticks + 1, (tick) => (tick < first ? [0, 0] : weightAt(tick)));
  return {
    ticks,
    foreseeing: { weights: weights((tick) => poisson.exactly(tick)), rest },
    // After each tick it was the last or another follows, with these conditional probabilities.
    counting: {
      weights: weights((tick) => quotient(poisson.exactly(tick), poisson.atLeast(tick))),
      carries: boundsOf(ticks, (tick) => quotient(poisson.atLeast(tick + 1), poisson.atLeast(tick))),
      rest,
    },
  };
}
