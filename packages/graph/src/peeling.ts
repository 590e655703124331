import type { Mask } from './graph.ts';
import { HIT, ReversedSearch, type Attraction } from './reversed-search.ts';
import type { Steps } from './steps.ts';
import type { Workspace } from './workspace.ts';

/** In `blockedIn`, a state of a closed set. */
const FOR_EVER = 2 ** 30 - 1;

/**
 * Pruning stops at an end component, whose states always have a choice left, so a chain of them takes a round of
 * splitting each. This search goes on: a set of states that no live choice leaves never reaches the goal, and shares
 * no end component with other states, so the choices into it are dropped too. It finds small ones, by a search from
 * each state that has lost a choice.
 */
export class Peeling extends ReversedSearch {
  /** The states that have lost a choice since the last wave of searches. */
  private touched: number[] = [];
  private readonly isTouched: Mask;
  /** By state, the last wave in which no search through it can succeed, and the last search that has seen it. */
  private readonly blockedIn: Int32Array;
  private readonly seenBy: Int32Array;
  private readonly seen: Int32Array;
  private wave = 0;
  private searches = 0;

  constructor(
    workspace: Workspace,
    attraction: Attraction,
    states: Uint32Array,
    private readonly live: Mask,
    largest: number,
  ) {
    super(workspace, attraction, states);
    this.isTouched = new Uint8Array(states.length);
    this.blockedIn = new Int32Array(states.length);
    this.seenBy = new Int32Array(states.length);
    this.seen = new Int32Array(Math.floor(largest));
  }

  protected override onHit(choice: number, index: number): void {
    this.live[choice] = 0;
    this.touch(index);
  }

  protected override *spread(): Steps<void> {
    const { workspace, states } = this;
    yield* workspace.cover(0, states.length, (from, to) => this.touchReduced(from, to));
    for (yield* super.spread(); this.touched.length > 0; yield* super.spread()) {
      const roots = this.touched;
      this.touched = [];
      this.wave++;
      for (const root of roots) {
        this.searchFrom(root);
        if (workspace.isDue(this.seen.length)) yield;
      }
    }
  }

  private touch(index: number): void {
    if (this.isTouched[index] === 0) this.touched.push(index);
    this.isTouched[index] = 1;
  }

  /** Drops the choices that were hit from the start, and touches the states that lack any. */
  private touchReduced(from: number, to: number): void {
    const { choiceStart } = this.workspace.graph;
    const { states, owner, live } = this;
    for (let index = from; index < to; index++) {
      for (let choice = choiceStart[states[index]]; choice < choiceStart[states[index] + 1]; choice++) {
        if (live[choice] === 0 || owner[choice] === HIT) this.onHit(choice, index);
      }
    }
  }

  private searchFrom(root: number): void {
    const { seen, blockedIn, states, owner } = this;
    const { choiceStart } = this.workspace.graph;
    this.isTouched[root] = 0;
    if (this.missing[root] <= 0 || blockedIn[root] === FOR_EVER) return;
    const count = this.closureOf(root);
    blockedIn[root] = this.wave;
    for (let at = 0; at < count; at++) {
      const state = states[seen[at]];
      // The choices within the set stay alive.
      for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) owner[choice] = HIT;
      blockedIn[seen[at]] = FOR_EVER;
      this.queue[this.tail++] = seen[at];
    }
  }

  /** Lists in `seen` all that the root can reach, and gives their number; 0 if that is too much, or has a way out. */
  private closureOf(root: number): number {
    const { mark, graph } = this.workspace;
    const { choiceStart, branchStart, target } = graph;
    const { seen, seenBy, blockedIn, states, live, wave } = this;
    const search = ++this.searches;
    let count = 0;
    seenBy[(seen[count++] = root)] = search;
    for (let at = 0; at < count; at++) {
      const state = states[seen[at]] | 0;
      for (let choice = choiceStart[state] | 0, last = choiceStart[state + 1] | 0; choice < last; choice++) {
        if (live[choice] === 0) continue;
        for (
          let branch = branchStart[choice] | 0, end = branchStart[choice + 1] | 0;
          branch < end;
          branch++
        ) {
          const next = ~mark[target[branch]];
          if (next >= 0 && seenBy[next] === search) continue;
          if (next < 0 || blockedIn[next] >= wave || count === seen.length) return 0;
          seenBy[(seen[count++] = next)] = search;
        }
      }
    }
    return count;
  }
}
