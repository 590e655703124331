import { canReach, type Steps } from '@pincer/graph';
import { FIRST_STATE } from '@pincer/solver';
import { greedyChoice, roundedNumbers } from '../doubles/outward.ts';
import { Role } from '../reduce/classification.ts';
import { ADDED } from '../reduce/equations.ts';
import { Mdp, type Query } from '../reduce/query.ts';
import { slotCount, type Stage } from '../reduce/stage.ts';
import type { Solved } from '../solve/solved.ts';

/** A choice for each state of the MDP, from the solution of its reduced problem. */
export function* liftChoices(
  mdp: Mdp,
  { problem, choiceOf, classification }: Stage,
  solved: Solved,
): Steps<Uint32Array> {
  if (!choiceOf) throw new Error('a stage whose states are merged has no choice for each');
  const { graph } = mdp;
  const { role, collapsed, settle } = classification;
  const choices = graph.choiceStart.slice(0, mdp.states);
  if (settle) yield* settle(choices);

  const weights = roundedNumbers(problem);
  const isChosen = new Uint8Array(mdp.states);
  for (let slot = FIRST_STATE; slot < slotCount(problem); slot++) {
    const found = solved.choices?.[slot] ?? -1;
    const choice =
      choiceOf[
        problem.choiceStart[slot] + (found >= 0 ? found : greedyChoice(problem, slot, weights, solved.bounds))
      ];
    if (choice === ADDED) continue;
    choices[graph.owner[choice]] = choice;
    isChosen[graph.owner[choice]] = 1;
  }
  // In a collapsed end component one state takes the way out, and the others head for that state.
  if (collapsed)
    yield* canReach(
      graph,
      isChosen,
      role.map((value) => Number(value === Role.open)),
      collapsed.inner,
      choices,
    );
  return choices;
}

/** The Markov chain that the choices induce, and the same query on it. */
export function induce(mdp: Mdp, query: Query, choices: Uint32Array): { chain: Mdp; query: Query } {
  const { branchStart, target } = mdp.graph;
  const start = new Uint32Array(mdp.states + 1);
  choices.forEach(
    (choice, state) => (start[state + 1] = start[state] + branchStart[choice + 1] - branchStart[choice]),
  );
  const source = new Uint32Array(start[mdp.states]);
  choices.forEach((choice, state) => {
    for (let at = start[state]; at < start[state + 1]; at++)
      source[at] = branchStart[choice] + at - start[state];
  });
  const restrict = (byBranch: Uint32Array): Uint32Array => source.map((branch) => byBranch[branch]);
  const shape = { choiceStart: start.map((_, state) => state), branchStart: start, target: restrict(target) };
  return {
    chain: new Mdp(shape, restrict(mdp.probability), mdp.table),
    query: 'earnings' in query ? { ...query, earnings: restrict(query.earnings) } : query,
  };
}
