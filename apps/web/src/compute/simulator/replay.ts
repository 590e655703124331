import type { Trace, Visit } from '@pincer/language';
import type { PackedState } from '@pincer/statespace';
import type { Work } from '../../work/work.ts';
import { MOST_INITIAL_STATES, MOST_MOVES, simulatorFor } from './setting.ts';
import type { Move, Path } from './walk.ts';

/** The moves that follow a trace, and a lasso once round. Throws, saying why, if the simulator cannot. */
export function replay(work: Work, { visits, loop, omitted }: Trace): Path {
  const { simulator } = simulatorFor(work);
  const later = [...visits.slice(1), ...(loop === undefined ? [] : [visits[loop]])];
  if (omitted || later.length > MOST_MOVES) throw new Error(`it has more than ${MOST_MOVES} steps`);
  const isAt = (packed: PackedState, { state }: Visit): boolean =>
    JSON.stringify(simulator.valuation(packed)) === JSON.stringify(state);

  const initial = simulator.initialStates(MOST_INITIAL_STATES);
  const start = initial.findIndex((packed) => isAt(packed, visits[0]));
  if (start < 0) throw new Error(`it starts in none of the first ${MOST_INITIAL_STATES} initial states`);
  let state = initial[start];
  const moves = later.map((next, step): Move => {
    const { choice = 0 } = visits[step];
    const branches = simulator.steps(state).at(choice)?.branches ?? [];
    const branch = branches.findIndex(({ target }) => isAt(target, next));
    if (branch < 0) throw new Error(`the model as it is now has no step ${step + 1} like it`);
    state = branches[branch].target;
    return { choice, branch };
  });
  return { start, moves };
}
