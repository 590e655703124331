import type { Graph } from './graph.ts';
import type { Steps } from './steps.ts';

const STATES_BETWEEN_YIELDS = 1 << 13;

export interface Path {
  readonly start: number;
  readonly branches: readonly number[];
}

export function endOf({ target }: Graph, { start, branches }: Path): number {
  return branches.length > 0 ? target[branches[branches.length - 1]] : start;
}

/** A path with the fewest steps, and `leastSteps` or more, from one of the starts to a state that is an end. */
export function* shortestPath(
  { choiceStart, branchStart, target }: Graph,
  starts: Uint32Array,
  isEnd: (state: number) => boolean,
  leastSteps: 0 | 1 = 0,
): Steps<Path | undefined> {
  const start = leastSteps === 0 ? starts.find(isEnd) : undefined;
  if (start !== undefined) return { start, branches: [] };
  const states = choiceStart.length - 1;
  const isFound = new Uint8Array(states);
  // For each position in the queue after the starts, the branch that led to its state, and from which position.
  const [queue, via, before] = [0, 0, 0].map(() => new Uint32Array(states));
  queue.set(starts);
  for (const state of starts) isFound[state] = 1;
  for (let head = 0, tail = starts.length; head < tail; head++) {
    const end = branchStart[choiceStart[queue[head] + 1]];
    for (let branch = branchStart[choiceStart[queue[head]]]; branch < end; branch++) {
      const next = target[branch];
      if (isEnd(next)) {
        const branches = [branch];
        for (; head >= starts.length; head = before[head]) branches.push(via[head]);
        return { start: queue[head], branches: branches.reverse() };
      }
      if (isFound[next] !== 0) continue;
      isFound[next] = 1;
      via[tail] = branch;
      before[tail] = head;
      queue[tail++] = next;
    }
    if (head % STATES_BETWEEN_YIELDS === STATES_BETWEEN_YIELDS - 1) yield;
  }
  return undefined;
}
