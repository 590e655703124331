import { ReversedSearch, type Attraction } from './reversed-search.ts';
import type { Steps } from './steps.ts';
import type { Workspace } from './workspace.ts';

/** Sweeps may look at the states this many times over, and beyond that while each takes this share of the rest. */
const SWEEPS = { free: 3, share: 1 / 6 };

/**
 * The backward search: grows a set as far as it goes among some states. Sweeps to and fro read memory in order and
 * mostly finish the job. Where they make slow progress, the branches among the states that are left are reversed,
 * which keeps the time linear.
 */
export class Attractor {
  /** The states outside the set are `workspace.list` from `first` up to `last`. */
  private first = 0;
  private last = 0;
  /** Where a sweep puts the next state that stays outside. */
  private kept = 0;

  constructor(
    private readonly workspace: Workspace,
    readonly attraction: Attraction,
  ) {}

  /** Lets the states in a range of `order` join, and gives the number of those that stay outside. */
  *grow(order: Uint32Array, from: number, to: number): Steps<number> {
    const { workspace } = this;
    const { list } = workspace;
    this.kept = this.first = 0;
    yield* workspace.cover(from, to, (start, end) => this.sweep(order, start, end, 1));
    this.last = this.kept;
    let credit = SWEEPS.free * (to - from);
    for (let before = to - from, step = -1; ; step = -step) {
      const { first, last } = this;
      const left = last - first;
      if (left === 0 || left === before) return left;
      if (before - left < SWEEPS.share * left && (credit -= left) < 0) return yield* this.search();
      before = left;
      if (step > 0) {
        this.kept = first;
        yield* workspace.cover(first, last, (start, end) => this.sweep(list, start, end, 1));
        this.last = this.kept;
      } else {
        this.kept = last - 1;
        yield* workspace.cover(1, left + 1, (start, end) => this.sweep(list, last - start, last - end, -1));
        this.first = this.kept + 1;
      }
    }
  }

  private sweep(order: Uint32Array, from: number, to: number, step: number): void {
    const { list, graph } = this.workspace;
    const { choiceStart, branchStart, target } = graph;
    const { flags, bit, usable, via } = this.attraction;
    const needsEvery = this.attraction.needs === 'every';
    let { kept } = this;
    for (let position = from; position !== to; position += step) {
      const state = order[position] | 0;
      if ((flags[state] & bit) !== 0) continue;
      // One choice can decide: a hit where some is needed, and a miss where every one is.
      const lastChoice = choiceStart[state + 1] | 0;
      let choice = choiceStart[state] | 0;
      for (; choice < lastChoice; choice++) {
        if (usable !== undefined && usable[choice] === 0) continue;
        const end = branchStart[choice + 1] | 0;
        let branch = branchStart[choice] | 0;
        while (branch < end && (flags[target[branch]] & bit) === 0) branch++;
        if (branch < end !== needsEvery) break;
      }
      if (choice < lastChoice !== needsEvery) {
        flags[state] |= bit;
        if (via !== undefined) via[state] = choice;
      } else {
        list[kept] = state;
        kept += step;
      }
    }
    this.kept = kept;
  }

  private *search(): Steps<number> {
    const { workspace, first, last } = this;
    const search = new ReversedSearch(workspace, this.attraction, workspace.list.subarray(first, last));
    return last - first - (yield* search.run());
  }
}
