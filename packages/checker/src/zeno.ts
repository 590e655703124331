import { endComponents, type Steps } from '@pincer/graph';
import { InputError } from '@pincer/language';
import { describeState, traceTo, type StateSpace } from '@pincer/statespace';
import type { Mdp } from './reduce/query.ts';

const divergent = new WeakSet<Mdp>();

/**
 * Refuses a Markov automaton with an end component of immediate states, in which a strategy can stop time. Without one,
 * time diverges with probability 1 under every strategy. Other models pass.
 */
export function* refuseZeno(space: StateSpace, mdp: Mdp): Steps<void> {
  const { rates, graph } = mdp;
  if (!rates || space.model.type !== 'ma' || divergent.has(mdp)) return;
  const isImmediate = new Uint8Array(mdp.states);
  for (let state = 0; state < mdp.states; state++) isImmediate[state] = Number(rates.exit[state] === 0);
  const found = yield* endComponents(graph, isImmediate);
  if (!found) return void divergent.add(mdp);

  const choice = found.inner.indexOf(1);
  const state = describeState(space.valuation(graph.owner[choice]));
  const cause = `Zeno cycle: from state ${state} this command and others without a rate can be taken for ever while no time passes, so time bounds and the long run have no meaning; give a command of the cycle a rate`;
  const path = yield* traceTo(space, (end) => end === graph.owner[choice]);
  throw InputError.of('unsupported', cause, space.originOf(choice).commands[0].at).along(path);
}
