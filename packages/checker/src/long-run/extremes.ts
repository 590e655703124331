import { choicesWithout, endComponents, forwards, intersection } from '@pincer/graph';
import type { EndComponents, Mask, Steps } from '@pincer/graph';
import type { LongRunQuery, Mdp } from '../reduce/query.ts';
import type { Accounts } from './component.ts';

/** For each end component, whether its gain is 0, and whether it is a share of 1. Any other lies strictly between. */
export interface Extremes {
  readonly isZero: Mask;
  readonly isOne: Mask;
}

/** A run that stays in an end component takes each choice of some end component within it a positive share of its steps. */
export function* extremesOf(
  mdp: Mdp,
  query: LongRunQuery,
  { earnings, time }: Accounts,
  ends: EndComponents,
): Steps<Extremes> {
  const { graph, states } = mdp;
  const { choiceStart } = graph;
  /** The components in which the best strategy takes these choices alone, whether it wants to or has to. */
  function* keepingTo(choices: Mask, isWanted: boolean): Steps<Mask> {
    const { count, component, inner } = ends;
    const isFree = isWanted && !mdp.isChain;
    const within = isFree
      ? yield* endComponents(graph, mdp.everyState(), intersection(choices, inner))
      : undefined;
    const result = new Uint8Array(count).fill(isFree ? 0 : 1);
    yield* forwards(states, (from, to) => {
      for (let state = from; state < to; state++) {
        if (within && within.component[state] >= 0) result[component[state]] = 1;
        for (let choice = choiceStart[state]; !isFree && choice < choiceStart[state + 1]; choice++)
          if (inner[choice] && !choices[choice]) result[component[state]] = 0;
      }
    });
    return result;
  }

  const isZero = yield* keepingTo(yield* choicesWithout(graph, earnings), query.optimum === 'min');
  if (!('holds' in query)) return { isZero, isOne: new Uint8Array(ends.count) };
  const losingNoTime = new Uint8Array(ends.inner.length);
  yield* forwards(states, (from, to) => {
    for (let state = from; state < to; state++) {
      for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++)
        losingNoTime[choice] = time[state] === 0 ? 1 : query.holds[state];
    }
  });
  return { isZero, isOne: yield* keepingTo(losingNoTime, query.optimum === 'max') };
}
