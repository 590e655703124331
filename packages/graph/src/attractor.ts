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

/** Sweeps may look at the states this many times over, and beyond that while each takes this share of the rest. */
const SWEEPS = { free: 3, share: 1 / 6 };
const HIT = -1;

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
    private readonly attraction: Attraction,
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

/**
 * The search along reversed branches. It knows a state by its index in `states`, whose complement is the state's
 * mark, and numbers the choices that it waits for in their order.
 */
class ReversedSearch {
  /** By state: how many more choices must be hit, and where the choices with a branch into it start in `incoming`. */
  private readonly missing: Int32Array;
  private readonly incomingStart: Int32Array;
  private readonly queue: Int32Array;
  /** By choice, its state or `HIT`. The rest of it is `incoming`. */
  private readonly owner: Int32Array;
  private choices = 0;
  private tail = 0;

  constructor(
    private readonly workspace: Workspace,
    private readonly attraction: Attraction,
    private readonly states: Uint32Array,
  ) {
    const { heap } = workspace;
    const count = states.length;
    this.missing = heap.subarray(0, count);
    this.queue = heap.subarray(count, 2 * count);
    this.incomingStart = heap.subarray(2 * count, 3 * count + 1).fill(0);
    this.owner = heap.subarray(3 * count + 1);
  }

  /** Gives the number of states that have joined. */
  *run(): Steps<number> {
    const { workspace, states, incomingStart } = this;
    const { mark } = workspace;
    const count = states.length;
    yield* workspace.cover(0, count, (from, to) => {
      for (let index = from; index < to; index++) mark[states[index]] = ~index;
    });
    yield* workspace.cover(0, count, (from, to) => this.count(from, to));
    yield* workspace.cover(0, count, (from, to) => {
      for (let index = from; index < to; index++) incomingStart[index + 1] += incomingStart[index];
    });
    const incoming = this.owner.subarray(this.choices);
    this.choices = 0;
    yield* workspace.cover(0, count, (from, to) => this.reverse(incoming, from, to));
    for (let head = 0; head < this.tail;) {
      const from = head;
      head = this.spread(incoming, from);
      if (workspace.isDue(head - from)) yield;
    }
    yield* workspace.cover(0, count, (from, to) => {
      for (let index = from; index < to; index++) mark[states[index]] = 0;
    });
    return this.tail;
  }

  private count(from: number, to: number): void {
    const { states, incomingStart, missing, owner, queue } = this;
    const { mark, graph } = this.workspace;
    const { choiceStart, branchStart, target } = graph;
    const { flags, bit, usable, needs } = this.attraction;
    let { choices } = this;
    for (let index = from; index < to; index++) {
      const state = states[index];
      const firstChoice = choices;
      let hits = 0;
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
        owner[choices++] = seen !== 0 ? HIT : index;
        if (seen !== 0) hits++;
      }
      missing[index] = (needs === 'every' ? choices - firstChoice : 1) - hits;
      if (missing[index] <= 0) queue[this.tail++] = index;
    }
    this.choices = choices;
  }

  private reverse(incoming: Int32Array, from: number, to: number): void {
    const { states, incomingStart } = this;
    const { mark, graph } = this.workspace;
    const { choiceStart, branchStart, target } = graph;
    const { usable } = this.attraction;
    let { choices } = this;
    for (let index = from; index < to; index++) {
      const state = states[index];
      for (let choice = choiceStart[state] | 0, last = choiceStart[state + 1] | 0; choice < last; choice++) {
        if (usable !== undefined && usable[choice] === 0) continue;
        for (
          let branch = branchStart[choice] | 0, end = branchStart[choice + 1] | 0;
          branch < end;
          branch++
        ) {
          const successor = ~mark[target[branch]];
          if (successor >= 0) incoming[--incomingStart[successor]] = choices;
        }
        choices++;
      }
    }
    this.choices = choices;
  }

  /** Lets a block of the queue join, and gives the new head. */
  private spread(incoming: Int32Array, from: number): number {
    const { states, incomingStart, missing, owner, queue } = this;
    const { flags, bit, via } = this.attraction;
    let { tail } = this;
    let head = from;
    for (const limit = from + BLOCK; head < tail && head < limit; head++) {
      const joining = queue[head];
      if (via !== undefined) via[states[joining]] = this.choiceInto(states[joining]);
      flags[states[joining]] |= bit;
      for (let at = incomingStart[joining], end = incomingStart[joining + 1]; at < end; at++) {
        const index = owner[incoming[at]];
        if (index === HIT) continue;
        owner[incoming[at]] = HIT;
        if (--missing[index] === 0) queue[tail++] = index;
      }
    }
    this.tail = tail;
    return head;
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
