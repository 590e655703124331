import type { KernelSetup } from '@pincer/solver';
import type { Arena } from './arena.ts';

/** The states that the module sweeps between two looks at its limits, as in assembly/equations.ts. */
const BLOCK_STATES = 4096;

/**
 * Another layout of some components for `auto`. The words of component k are `start[k]` up to `start[k + 1]`,
 * if any. Each block of `BLOCK_STATES` slots is a series of groups of states of one shape:
 *
 *     group = states, sure, mixed, width, state × states
 *     state = slot, source × sure, (source, weight) × width × mixed
 *
 * A sure choice has one branch of weight 1; mixed ones are padded to `width` branches. A group with neither
 * lists states that are to be updated from the ordinary arrays.
 */
export interface Plan {
  readonly start: Uint32Array;
  /** Their address. */
  readonly words: number;
}

/** The branch predictor learns a smaller component by heart. */
const LEAST_STATES = 64;
const WORD_BYTES = 4;

/** Plans the components that are swept again and again. Undefined if none is. */
export function* makePlan(setup: KernelSetup, arena: Arena): Generator<void, Plan | undefined> {
  const { componentStart, cyclic, epochs, choiceStart, branchStart, weights } = setup;
  const start = new Uint32Array(componentStart.length);
  const words = arena.allocate(0);
  let length = 0;
  for (let component = 0; component < cyclic.length; component++) {
    const end = componentStart[component + 1];
    const isPlanned = (epochs > 0 || cyclic[component]) && end - componentStart[component] >= LEAST_STATES;
    for (let from = componentStart[component]; isPlanned && from < end; from += BLOCK_STATES) {
      const to = Math.min(end, from + BLOCK_STATES);
      // A state takes at most a header, its slot and four words a branch.
      const most = 5 * (to - from) + 4 * (branchStart[choiceStart[to]] - branchStart[choiceStart[from]]);
      // A plan only saves time, so one that does not fit is done without.
      if (!arena.reserve(WORD_BYTES * (length + most + start.length))) return undefined;
      length += arena.instance.planBlock(from, to, words + WORD_BYTES * length, weights.lower.length - 1);
      yield;
    }
    start[component + 1] = length;
  }
  arena.allocate(WORD_BYTES * length);
  return length > 0 ? { start, words } : undefined;
}
