import { createSimulator } from '../simulator.ts';
import type { PackedState, StateSpace } from '../space.ts';
import type { Represent } from './representatives.ts';

const STEPS_BETWEEN_YIELDS = 256;
const STATES_BETWEEN_YIELDS = 1 << 16;

/**
 * A state that the model as written reaches and that a state of its reduced space stands for, since a representative
 * need not be reachable itself. The model follows the path by which the representative was found. Gives undefined if
 * it loses track, as it may where two states that behave alike have different representatives.
 */
export function* writtenState(
  space: StateSpace,
  state: number,
  represent: Represent,
): Generator<void, PackedState | undefined> {
  const [start, ...path] = yield* pathTo(space, state);
  const simulator = createSimulator(space.model);
  let written: PackedState | undefined = space.packed(start);
  for (const [index, next] of path.entries()) {
    const wanted = space.packed(next);
    const targets: PackedState[] = simulator
      .steps(written)
      .flatMap(({ branches }) => branches.map(({ target }) => target));
    written = targets.find((target) => {
      const words = Int32Array.from(target);
      represent(words, 0, 1);
      return words.every((word, place) => word === wanted[place]);
    });
    if (!written) return undefined;
    if (index % STEPS_BETWEEN_YIELDS === 0) yield;
  }
  return written;
}

/** From an initial state. Each other state was found from one with a lower number. */
function* pathTo(space: StateSpace, state: number): Generator<void, number[]> {
  const { choiceStart, branchStart, target, initialStates } = space;
  const foundFrom = new Uint32Array(state + 1);
  for (let source = state - 1; source >= 0; source--) {
    for (
      let branch = branchStart[choiceStart[source]];
      branch < branchStart[choiceStart[source + 1]];
      branch++
    )
      if (target[branch] <= state) foundFrom[target[branch]] = source;
    if (source % STATES_BETWEEN_YIELDS === 0) yield;
  }
  const path = [state];
  for (let last = state; last >= initialStates; last = foundFrom[last]) path.push(foundFrom[last]);
  return path.reverse();
}
