import type { Steps } from '@pincer/graph';
import { Rational, toFloat } from '@pincer/numeric';
import type { Bounds } from '@pincer/solver';
import { BATCH, type Ctmc } from './ctmc.ts';
import { lump } from './lumping.ts';
import type { Phase } from './plan.ts';
import { steppingCost } from './stepping.ts';

/** About what uniformisation has to do. */
export interface Size {
  readonly branches: number;
  readonly cost: number;
}

/** The open states that bear on the answer. They are those of the first phase, which include those of a later one. */
export class Region {
  /** About that of all phases. */
  readonly time: number;

  constructor(
    readonly ctmc: Ctmc,
    private readonly phases: readonly Phase[],
    /** By state, the values after the last phase. */
    readonly end: Bounds,
    /** Those whose values are asked for. */
    readonly from: Uint32Array,
    readonly states: Uint32Array,
    /** The states whose values it gives, and for each the one of its own that has the same. */
    readonly covered = states,
    readonly standIn = (state: number): number => state,
  ) {
    this.time = toFloat(
      phases.reduce((sum, phase) => sum.add(phase.time), Rational.ZERO),
      'up',
    );
  }

  /** The region with one state for each class of states that behave alike, if so many rounds find that worth it. */
  *lumped(rounds: number): Steps<Region> {
    const { ctmc, phases, end, from, states } = this;
    const first = yield* lump(
      ctmc,
      states,
      [...phases.map(({ chance }) => chance), end.lower, end.upper],
      rounds,
    );
    if (!first) return this;
    const isWanted = new Uint8Array(ctmc.states);
    for (const state of from) isWanted[first[state]] = 1;
    const kept = states.filter((state) => first[state] === state);
    const wanted = kept.filter((state) => isWanted[state]);
    return new Region(
      yield* ctmc.redirected(kept, first),
      phases,
      end,
      wanted,
      kept,
      states,
      (state) => first[state],
    );
  }

  *sizeOf(states: Uint32Array): Steps<Size> {
    const { ctmc } = this;
    let [branches, fastest] = [0, 0];
    for (let at = 0; at < states.length; at++) {
      const state = states[at];
      branches += ctmc.branchStart[state + 1] - ctmc.branchStart[state] + 1;
      fastest = Math.max(fastest, ctmc.roughExit(state));
      if (at % BATCH === 0) yield;
    }
    return { branches, cost: steppingCost(branches, fastest * this.time) };
  }
}
