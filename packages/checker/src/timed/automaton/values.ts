import type { Mask } from '@pincer/graph';
import type { Optimum } from '@pincer/language';
import type { Rational } from '@pincer/numeric';
import { ZERO, type Bounds } from '@pincer/solver';
import { slotsOf, variantOf } from '../../answer/discrete.ts';
import type { Stage } from '../../reduce/stage.ts';
import type { Run } from '../../run.ts';
import { solveStage } from '../../solve/policy.ts';
import { gather } from '../../solve/solved.ts';

/** Poisson probabilities keep their relative precision down to this. */
export const LEAST_TAIL = 1e-280;

/** How hard one round tries. Its bounds are valid whatever this says. */
export interface Accuracy {
  /** By what factor the gap between the two strategies is to fall from the round before, or 1. */
  readonly gain: number;
  /** Whether to cut all time finer for that, and not just where the strategies differed most. */
  readonly isEven?: boolean;
  /** About how much all that is left out may add to an upper bound. */
  readonly slack: number;
  /** The relative width to which equations with cycles are solved. */
  readonly epsilon: number;
}

/** The value of each state at one moment. */
export interface Values {
  /** The states whose value is 0. */
  readonly isZero: Mask;
  /** Whether more pieces could narrow the latest bounds. */
  readonly hasChoices: boolean;
  /** An entry for each of the states. Undefined if the run was interrupted, or has met an obstacle. */
  boundsAt(states: Uint32Array, accuracy: Accuracy): Promise<Bounds | undefined>;
}

/** Time that passes under the same rules, and the values at its end. */
export interface Span {
  /** `open`, or `zero` or `one` for a state in which a path ends with that value. */
  readonly role: Uint8Array;
  readonly earnings?: Uint32Array;
  readonly time: Rational;
  readonly optimum: Optimum;
  /** Only those of Markovian states count, as no moment is spent in any other. */
  readonly end: Values;
  /** No value exceeds it, however much time is left, even with what one more tick earns. */
  readonly most: number;
  /** No more is earned in a unit of time, on average, with all that immediate states add. */
  readonly earning: number;
  /** No open state has a greater exit rate. */
  readonly fastest: Rational;
}

/** Values that are known: for each state, an index into some numbers. */
export function givenValues(numbers: Bounds, index: Uint8Array | Uint32Array): Values {
  return {
    isZero: new Uint8Array(index.length).map((_, state) => (index[state] === 0 ? 1 : 0)),
    hasChoices: false,
    boundsAt: (states) =>
      Promise.resolve(
        gather(
          numbers,
          states.map((state) => index[state]),
        ),
      ),
  };
}

/** The values of a query without a bound, all of which are finite. */
export function untimedValues(run: Run, stage: Stage): Values {
  return {
    isZero: Uint8Array.from(stage.slot, (slot) => (slot === ZERO ? 1 : 0)),
    hasChoices: false,
    async boundsAt(states, { epsilon }) {
      const goal = { kind: 'width', epsilon, absolute: false } as const;
      const watched = slotsOf(stage, states);
      const { bounds } = await solveStage(run, { stage, variant: variantOf(run), goal, watched });
      return gather(
        bounds,
        states.map((state) => stage.slot[state]),
      );
    },
  };
}
