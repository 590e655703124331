import { isChain, type TabledReward } from '@pincer/language';
import type { Weights } from '../weights.ts';
import { packNumbers } from './packed-numbers.ts';

const isUniform = (amounts: Uint32Array): boolean => amounts.every((own) => own === amounts[0]);

/**
 * PRISM reads the reward of a chain only by branch, and any other only by choice. So there it is by choice unless the
 * branches of some choice differ. A race of a Markov automaton gets its mean, as in Storm.
 */
export function writeReward(
  weights: Weights,
  { ofStates, ofBranches }: TabledReward,
  put: (entity: string, bytes: Uint8Array) => void,
): object {
  const { type: model, states, races } = weights.table;
  const isByChoice =
    ofBranches &&
    !isChain(model) &&
    races.every((isRace, choice) => isRace || isUniform(weights.slice(ofBranches, choice)));
  const ofChoices = isByChoice
    ? Uint32Array.from(races, (_, choice) =>
        weights.mean(weights.slice(ofBranches, choice), weights.ratesOf(choice)),
      )
    : undefined;
  const lists = Object.entries({
    states: ofStates ?? (ofBranches ? undefined : new Uint32Array(states)),
    [isByChoice ? 'choices' : 'branches']: ofChoices ?? (ofBranches && byTarget(weights, ofBranches)),
  }).flatMap(([entity, amounts]) => (amounts ? [{ entity, amounts }] : []));
  // They share one type, and so are encoded together.
  const all = new Uint32Array(lists.reduce((sum, { amounts }) => sum + amounts.length, 0));
  lists.reduce((at, { amounts }) => (all.set(amounts, at), at + amounts.length), 0);
  const { type, bytes } = packNumbers(weights, all);
  let at = 0;
  for (const { entity, amounts } of lists)
    put(entity, bytes.subarray(at, (at += (amounts.length * type.size) / 8)));
  return { 'applies-to': lists.map(({ entity }) => entity), type };
}

/** Branches of one choice to one target get their mean, as Storm refuses a file in which they differ. */
function byTarget(weights: Weights, ofBranches: Uint32Array): Uint32Array {
  const { races, target } = weights.table;
  const levelled = ofBranches.slice();
  races.forEach((_, choice) => {
    const amounts = weights.slice(levelled, choice);
    if (isUniform(amounts)) return;
    const rates = weights.ratesOf(choice);
    const groups = new Map<number, number[]>();
    for (const [branch, to] of weights.slice(target, choice).entries())
      if (!groups.get(to)?.push(branch)) groups.set(to, [branch]);
    for (const branches of groups.values()) {
      const pick = (list: Uint32Array) => Uint32Array.from(branches, (branch) => list[branch]);
      const mean = weights.mean(pick(amounts), pick(rates));
      for (const branch of branches) amounts[branch] = mean;
    }
  });
  return levelled;
}
