import type { Model } from './model.ts';

/** Whether a model has rates. */
export function isContinuous(type: Model['type']): boolean {
  return type === 'ctmc' || type === 'ma';
}

/** Whether time is something other than the number of steps. */
export function hasTime(type: Model['type']): boolean {
  return type === 'pta' || isContinuous(type);
}

/** Whether chance alone decides, so that there is no strategy. */
export function isChain(type: Model['type']): boolean {
  return type === 'dtmc' || type === 'ctmc';
}

/** As a sentence names it. */
export const MODEL_NAMES: Readonly<Record<Model['type'], string>> = {
  dtmc: 'a DTMC',
  mdp: 'an MDP',
  pta: 'a PTA',
  ctmc: 'a CTMC',
  ma: 'a Markov automaton',
};
