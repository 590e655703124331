import type { Mask } from './graph.ts';
import { BLOCK, type Steps } from './steps.ts';
import type { Workspace } from './workspace.ts';

/** A set of states, and how it grows. */
export interface Attraction {
  /** A state is in the set if its entry has the `bit`. */
  readonly flags: Uint8Array;
  readonly bit: number;
  /** A state joins when some, or every one, of its usable choices has a branch into the set. */
  readonly needs: 'some' | 'every';
  readonly usable?: Mask;
  /** With `some`, receives for each state that joins a choice into the set as it was until then. */
  readonly via?: Uint32Array;
}

/** In `owner`, a choice that no longer counts. */
export const HIT = -1;

/**
 * Grows a set among some states outside it, along their reversed branches. It knows a state by its index in
 * `states`, whose complement is the state's mark meanwhile.
 */
export class ReversedSearch {
  /** By state, how many more of its choices must be hit. */
  protected readonly missing: Int32Array;
  /** By usable choice, its state or `HIT`. */
  protected readonly owner: Int32Array;
  protected readonly queue: Int32Array;
  protected tail = 0;
  private head = 0;
  /** The choices with a branch into a state are `incoming` from its `incomingStart` up to the next state's. */
  private readonly incomingStart: Int32Array;
  private readonly incoming: Int32Array;

  constructor(
    protected readonly workspace: Workspace,
    private readonly attraction: Attraction,
    protected readonly states: Uint32Array,
  ) {
    const { heap, graph } = workspace;
    let used = 0;
    const take = (count: number): Int32Array => heap.subarray(used, (used += count));
    this.missing = take(states.length);
    this.queue = take(states.length);
    this.incomingStart = take(states.length + 1).fill(0);
    this.owner = take(graph.branchStart.length - 1);
    this.incoming = take(graph.target.length);
  }

  /** Gives the number of states that have joined. */
  *run(): Steps<number> {
    const { workspace } = this;
    const count = this.states.length;
    yield* workspace.cover(0, count, (from, to) => this.setMarks(from, to, true));
    yield* workspace.cover(0, count, (from, to) => this.count(from, to));
    yield* workspace.cover(0, count, (from, to) => accumulate(this.incomingStart, from, to));
    yield* workspace.cover(0, count, (from, to) => this.reverse(from, to));
    yield* this.spread();
    yield* workspace.cover(0, count, (from, to) => this.setMarks(from, to, false));
    return this.tail;
  }

  protected *spread(): Steps<void> {
    while (this.head < this.tail) if (this.workspace.isDue(this.advance())) yield;
  }

  /** Is told of each choice that is hit by a state of the queue. */
  protected onHit?(choice: number, index: number): void;

  private setMarks(from: number, to: number, isOn: boolean): void {
    const { states } = this;
    const { mark } = this.workspace;
    for (let index = from; index < to; index++) mark[states[index]] = isOn ? ~index : 0;
  }

  private count(from: number, to: number): void {
    const { states, incomingStart, missing, owner, queue } = this;
    const { mark, graph } = this.workspace;
    const { choiceStart, branchStart, target } = graph;
    const { flags, bit, usable } = this.attraction;
    const needsEvery = this.attraction.needs === 'every';
    for (let index = from; index < to; index++) {
      const state = states[index] | 0;
      let needed = needsEvery ? 0 : 1;
      for (let choice = choiceStart[state] | 0, last = choiceStart[state + 1] | 0; choice < last; choice++) {
        if (usable !== undefined && usable[choice] === 0) continue;
        let seen = 0;
        for (
          let branch = branchStart[choice] | 0, end = branchStart[choice + 1] | 0;
          branch < end;
          branch++
        ) {
          const successor = ~mark[target[branch]];
          if (successor >= 0) incomingStart[successor]++;
          else seen |= flags[target[branch]] & bit;
        }
        if (needsEvery) needed++;
        owner[choice] = seen === 0 ? index : HIT;
        if (seen !== 0) needed--;
      }
      missing[index] = needed;
      if (needed <= 0) queue[this.tail++] = index;
    }
  }

  private reverse(from: number, to: number): void {
    const { states, incomingStart, incoming } = this;
    const { mark, graph } = this.workspace;
    const { choiceStart, branchStart, target } = graph;
    const { usable } = this.attraction;
    for (let index = from; index < to; index++) {
      const state = states[index] | 0;
      for (let choice = choiceStart[state] | 0, last = choiceStart[state + 1] | 0; choice < last; choice++) {
        if (usable !== undefined && usable[choice] === 0) continue;
        for (
          let branch = branchStart[choice] | 0, end = branchStart[choice + 1] | 0;
          branch < end;
          branch++
        ) {
          const successor = ~mark[target[branch]];
          if (successor >= 0) incoming[--incomingStart[successor]] = choice;
        }
      }
    }
  }

  /** Lets a block of the queue join, and says how many states that was. */
  private advance(): number {
    const { states, incomingStart, incoming, missing, owner, queue } = this;
    const { flags, bit, via } = this.attraction;
    const from = this.head;
    let { head, tail } = this;
    for (; head < tail && head < from + BLOCK; head++) {
      const joining = queue[head];
      // What is queued though it has choices left only hits the choices that lead to it.
      if (missing[joining] <= 0) {
        if (via !== undefined) via[states[joining]] = this.choiceInto(states[joining]);
        flags[states[joining]] |= bit;
      }
      for (let at = incomingStart[joining], end = incomingStart[joining + 1]; at < end; at++) {
        const choice = incoming[at];
        const index = owner[choice];
        if (index === HIT) continue;
        owner[choice] = HIT;
        this.onHit?.(choice, index);
        if (--missing[index] === 0) queue[tail++] = index;
      }
    }
    this.head = head;
    this.tail = tail;
    return head - from;
  }

  /** The first usable choice with a branch into the set, of a state that has one. */
  private choiceInto(state: number): number {
    const { choiceStart, branchStart, target } = this.workspace.graph;
    const { flags, bit, usable } = this.attraction;
    for (let choice = choiceStart[state]; ; choice++) {
      if (usable !== undefined && usable[choice] === 0) continue;
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
        if ((flags[target[branch]] & bit) !== 0) return choice;
      }
    }
  }
}

function accumulate(counts: Int32Array, from: number, to: number): void {
  for (let index = from; index < to; index++) counts[index + 1] += counts[index];
}
