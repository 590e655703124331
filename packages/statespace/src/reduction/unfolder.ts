import type { Layout } from '../layout.ts';
import { StateStore } from '../state-store.ts';
import { Orbits, type Tagged } from './orbits.ts';
import { compileRepresentatives, type Reduction, type Symmetry } from './representatives.ts';

const STATES_AT_ONCE = 1 << 13;

/**
 * Leads from the states of a canonical reduction to those as written. A second search finds one of each orbit, with all
 * its variables, and the others follow by permuting it.
 */
export class Unfolder {
  /** What that search may still reduce. */
  readonly kept?: Reduction;
  /** Those that leave each initial state as it is. The orbits of another may hold states that cannot be reached. */
  private readonly symmetries: readonly Symmetry[];

  constructor(
    private readonly layout: Layout,
    private readonly reduction: Reduction,
    private readonly reduced: StateStore,
    private readonly initialStates: number,
  ) {
    const symmetries = (this.symmetries = reduction.symmetries.filter((symmetry) =>
      new Orbits(layout, symmetry).fix(reduced.words, initialStates),
    ));
    if (symmetries.length > 0) this.kept = { irrelevant: [], controls: [], symmetries };
  }

  /** The states as written, the initial ones first, each tagged with its stand-in. It yields their number so far. */
  *from(found: StateStore): Generator<number, Tagged> {
    let states: Tagged = { count: found.count, words: found.words, tags: yield* this.standIns(found) };
    for (const symmetry of this.symmetries) states = yield* new Orbits(this.layout, symmetry).of(states);
    return states;
  }

  /** Both searches start with the same states. An initial one whose representative was never found stands for itself. */
  private *standIns(found: StateStore): Generator<number, Int32Array> {
    const { layout, reduced } = this;
    const width = layout.stateWords;
    const represent = compileRepresentatives(layout, this.reduction);
    const known = new StateStore(width);
    const numbers = new Int32Array(Math.max(found.count, reduced.count));
    const some = new Int32Array(STATES_AT_ONCE * width);
    for (const store of [reduced, found]) {
      for (let from = 0; from < store.count; from += STATES_AT_ONCE) {
        const count = Math.min(STATES_AT_ONCE, store.count - from);
        some.set(store.words.subarray(from * width, (from + count) * width));
        if (store === found) represent(some, 0, count);
        known.addAll(some, count, numbers, from);
        yield found.count;
      }
    }
    known.close();
    for (let state = 0; state < found.count; state++) {
      if (numbers[state] < reduced.count) continue;
      if (state >= this.initialStates) throw new Error('a representative is missing from the reduced model');
      numbers[state] = state;
    }
    return numbers;
  }
}
