import { linkMembers, type EndComponents } from './end-components.ts';
import type { Mask, TwoWayGraph } from './graph.ts';
import { forwards, throughQueue, type Steps } from './steps.ts';

export const NO_RANK = 0xffffffff;

export interface Descent {
  /** The states of rank 0, and those that may get another. */
  readonly goal: Mask;
  readonly through: Mask;
  /** Whether some choice of a state, or every one, must have a successor of lower rank. */
  readonly needs: 'some' | 'every';
  /** Which choices count where some is needed. It is asked once at most, and only if the answer matters. */
  readonly isUsable?: (choice: number) => boolean;
  /** Where every choice is needed, each of these is one state without its inner choices. One with no others has rank 0. */
  readonly collapsed?: EndComponents;
}

/** The least ranks that descend to the goal, by a backward search that is breadth first. */
export function* ranksTowards(graph: TwoWayGraph, descent: Descent): Steps<Uint32Array> {
  const { goal, through, needs, isUsable, collapsed } = descent;
  const { states, choiceStart, owner } = graph;
  const { incomingStart, incoming } = yield* graph.reversed();
  const links = collapsed && linkMembers(collapsed);
  const leaderOf = (state: number): number =>
    links && collapsed.component[state] >= 0 ? links.first[collapsed.component[state]] : state;
  const ranks = new Uint32Array(states).fill(NO_RANK);
  const queue = new Uint32Array(states);
  let tail = 0;
  const give = (leader: number, rank: number): void => {
    const next = collapsed && collapsed.component[leader] >= 0 ? links?.next : undefined;
    for (let state = leader; state >= 0; state = next ? next[state] : -1)
      ranks[(queue[tail++] = state)] = rank;
  };

  const isSeen = collapsed?.inner.slice() ?? new Uint8Array(owner.length);
  const missing = new Uint32Array(states);
  yield* forwards(states, (from, to) => {
    for (let state = from; state < to; state++) {
      if (needs === 'some') missing[state] = 1;
      else
        for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++)
          missing[leaderOf(state)] += 1 - isSeen[choice];
    }
  });
  yield* forwards(states, (from, to) => {
    for (let state = from; state < to; state++)
      if (goal[state] || (through[state] && missing[state] === 0 && leaderOf(state) === state))
        give(state, 0);
  });

  const visit = (from: number, to: number): void => {
    for (let head = from; head < to; head++) {
      const reached = queue[head];
      for (let index = incomingStart[reached], end = incomingStart[reached + 1]; index < end; index++) {
        const choice = incoming[index];
        const state = owner[choice];
        if (ranks[state] !== NO_RANK || !through[state] || isSeen[choice]) continue;
        isSeen[choice] = 1;
        if (isUsable?.(choice) !== false && --missing[leaderOf(state)] === 0)
          give(leaderOf(state), ranks[reached] + 1);
      }
    }
  };
  yield* throughQueue(() => tail, visit);
  return ranks;
}
