import { Attractor } from './attractor.ts';
import { BELOW_ONE } from './chances.ts';
import type { Components } from './components.ts';
import type { Mask } from './graph.ts';
import { Peeling } from './peeling.ts';
import type { Steps } from './steps.ts';
import type { Workspace } from './workspace.ts';

/** After this many rounds on parts of this size, what is left of a component is peeled. */
const STUBBORN = { rounds: 2, states: 48 };
/** The size of the closed sets that the first peeling finds. It doubles with each further one. */
const FIRST_CLOSED = 16;

/**
 * Drops the choices of a component that may lead to a state whose chance is below one, gives that bit to the states
 * that have no choice left, and splits what remains. The chances of all that the component leads to are known.
 */
export class Pruning {
  /** The choices that have not been dropped. One that only loops is: it would hold its state for a round. */
  readonly live: Mask;
  /** The bits of all states that the component's live choices led to. */
  seen = 0;
  /** Whether a live choice leaves the component. */
  hasExit = false;
  /** Whether the component has lost a state or a branch within it, and may have fallen apart. */
  isCut = false;
  /** How often large parts of the component in hand have been split. */
  rounds = 0;
  /** Whether a state was left without a choice, so that others may follow. */
  private hasLost = false;
  private readonly attractor: Attractor;

  constructor(
    private readonly workspace: Workspace,
    private readonly chance: Uint8Array,
    private readonly usable?: Mask,
  ) {
    this.live = new Uint8Array(workspace.graph.branchStart.length - 1).fill(1);
    this.attractor = new Attractor(workspace, {
      flags: chance,
      bit: BELOW_ONE,
      needs: 'every',
      usable: this.live,
    });
  }

  /** One pass over a component, after which the fields above describe it. */
  inspect({ order }: Components, from: number, to: number): Iterable<void> {
    this.seen = 0;
    this.hasExit = this.isCut = this.hasLost = false;
    return this.workspace.cover(from, to, (start, end) => this.drop(order, start, end));
  }

  /** Finishes the pruning of a component that was cut, and sorts it by its parts. The states that were lost come first. */
  *split(components: Components, from: number, to: number): Steps<void> {
    const { workspace, attractor } = this;
    const peelings = to - from < STUBBORN.states ? 0 : ++this.rounds - STUBBORN.rounds;
    if (peelings > 0) {
      const largest = Math.max(
        FIRST_CLOSED,
        Math.min(FIRST_CLOSED * 2 ** (peelings - 1), Math.sqrt(to - from)),
      );
      const states = components.order.subarray(from, to).filter((state) => this.chance[state] === 0);
      yield* new Peeling(workspace, attractor.attraction, states, this.live, largest).run();
    } else if (this.hasLost && (yield* attractor.grow(components.order, from, to)) > 0) {
      yield* this.inspect(components, from, to);
    }
    yield* components.split(from, to, { settled: this.chance, usable: this.live });
  }

  private drop(order: Uint32Array, from: number, to: number): void {
    const { choiceStart, branchStart, target } = this.workspace.graph;
    const { chance, live, usable } = this;
    let { seen, hasExit, isCut } = this;
    for (let position = from; position < to; position++) {
      const state = order[position] | 0;
      let isStuck = true;
      const last = chance[state] === 0 ? choiceStart[state + 1] | 0 : 0;
      for (let choice = choiceStart[state] | 0; choice < last; choice++) {
        if (live[choice] === 0) continue;
        let ahead = 0;
        let moves = 0;
        for (
          let branch = branchStart[choice] | 0, end = branchStart[choice + 1] | 0;
          branch < end;
          branch++
        ) {
          const successor = target[branch] | 0;
          const bits = chance[successor];
          ahead |= bits;
          // The mask is full for a state within the component, and else empty.
          moves |= (successor ^ state) & ((bits - 1) >> 31);
        }
        seen |= ahead;
        if (
          (ahead & BELOW_ONE) !== 0 ||
          (ahead | moves) === 0 ||
          (usable !== undefined && usable[choice] === 0)
        ) {
          live[choice] = 0;
          if (moves !== 0) isCut = true;
        } else {
          isStuck = false;
          if (ahead !== 0) hasExit = true;
        }
      }
      if (!isStuck) continue;
      chance[state] |= BELOW_ONE;
      this.hasLost = isCut = true;
    }
    this.seen = seen;
    this.hasExit = hasExit;
    this.isCut = isCut;
  }
}
