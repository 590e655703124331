import { Attractor } from './attractor.ts';
import type { Components } from './components.ts';
import type { Mask } from './graph.ts';
import type { Steps } from './steps.ts';
import type { Workspace } from './workspace.ts';

/** The bit of a state's flags that says that choices must keep clear of it. */
export const SHUNNED = 1;

/**
 * Drops the choices of a component that may lead to a shunned state, shuns the states that have no choice left,
 * and splits what remains. Both end components and almost sure reachability come from doing that until nothing
 * changes. The flags of the component's states start at 0, and those of all that it leads to are not 0.
 */
export class Pruning {
  /** The choices that have not been dropped. One that only loops is: it would hold its state for a round. */
  readonly live: Mask;
  /** The flags of all states that the component's live choices led to. */
  seen = 0;
  /** Whether a live choice leaves the component. */
  hasExit = false;
  /** Whether the component has lost a state or a branch within it, and may have fallen apart. */
  isCut = false;
  private readonly attractor: Attractor;

  constructor(
    private readonly workspace: Workspace,
    private readonly flags: Uint8Array,
    private readonly usable?: Mask,
  ) {
    this.live = new Uint8Array(workspace.graph.branchStart.length - 1).fill(1);
    this.attractor = new Attractor(workspace, { flags, bit: SHUNNED, needs: 'every', usable: this.live });
  }

  /** One pass over a component, after which the fields above describe it. */
  inspect({ order }: Components, from: number, to: number): Iterable<void> {
    this.seen = 0;
    this.hasExit = this.isCut = false;
    return this.workspace.cover(from, to, (start, end) => this.drop(order, start, end));
  }

  /** Finishes the pruning of a component that was cut, and sorts it by its parts. Shunned states come first. */
  *split(components: Components, from: number, to: number): Steps<void> {
    const left = yield* this.attractor.grow(components.order, from, to);
    if (left > 0) yield* this.inspect(components, from, to);
    yield* components.split(from, to, { settled: this.flags, usable: this.live });
  }

  private drop(order: Uint32Array, from: number, to: number): void {
    const { choiceStart, branchStart, target } = this.workspace.graph;
    const { flags, live, usable } = this;
    let { seen, hasExit, isCut } = this;
    for (let position = from; position < to; position++) {
      const state = order[position] | 0;
      let isStuck = true;
      const last = flags[state] === 0 ? choiceStart[state + 1] | 0 : 0;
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
          const flag = flags[successor];
          ahead |= flag;
          // The mask has all bits if the flag is 0, and else none.
          moves |= (successor ^ state) & ((flag - 1) >> 31);
        }
        seen |= ahead;
        if (
          (ahead & SHUNNED) !== 0 ||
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
      flags[state] |= SHUNNED;
      isCut = true;
    }
    this.seen = seen;
    this.hasExit = hasExit;
    this.isCut = isCut;
  }
}
