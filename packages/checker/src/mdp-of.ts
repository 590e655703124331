import { canReach, componentsWith, endComponents, endOf, type Steps } from '@pincer/graph';
import { InputError } from '@pincer/language';
import { describeState, pathTo, traceOf, type StateSpace } from '@pincer/statespace';
import { Mdp } from './reduce/query.ts';

/** The MDP of a state space. A PTA is refused if it can get to a state from which time cannot go on for ever. */
export function* mdpOf(space: StateSpace): Steps<Mdp> {
  const { model, branchStart, table, rates } = space;
  if (rates) return new Mdp(space, () => space.probabilities(), table, undefined, rates);
  const { probability } = space;
  if (model.type !== 'pta') return new Mdp(space, probability, table);
  // Where exploration was cut off time is taken to pass, as a PTA with a timelock has no value to miss.
  const ticks = new Uint8Array(branchStart.length - 1).map((_, choice) =>
    Number(['time', 'unexplored'].includes(space.kindOf(choice))),
  );
  const mdp = new Mdp(space, probability, table, ticks);

  // If every state can get to where time passes for ever, then heading there succeeds with probability 1.
  const all = mdp.everyState();
  const lasting = componentsWith(mdp.graph, yield* endComponents(mdp.graph, all), ticks);
  const free = yield* canReach(mdp.graph, lasting, all);
  if (!free.includes(0)) return mdp;

  const isStopped = (state: number): boolean =>
    !ticks.subarray(space.choiceStart[state], space.choiceStart[state + 1]).includes(1);
  const path = yield* pathTo(space, (state) => !free[state] && isStopped(state));
  const locked = endOf(space, path);
  const cause = `timelock: in state ${describeState(space.valuation(locked))} this invariant stops time, and no command leads on to where it passes for ever`;
  throw InputError.of('clock', cause, space.stoppingInvariant(locked) ?? model.at).along(
    traceOf(space, path),
  );
}
