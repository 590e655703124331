import { isContinuous, type Instance, type Reward } from '@pincer/language';
import { createSimulator, type Simulator } from '@pincer/statespace';
import type { Work } from '../../work/work.ts';
import { projectOf, taskOf } from '../check/task.ts';
import { timeRewardsOf } from './clock.ts';

export const MOST_MOVES = 1000;
export const MOST_INITIAL_STATES = 100;

interface Setting {
  readonly instance: Instance;
  readonly simulator: Simulator;
  /** Set in continuous time. */
  readonly rewards?: readonly Reward[];
}

let kept: (Setting & { key: string }) | undefined;

export function simulatorFor(work: Work): Setting {
  const key = JSON.stringify([work.model, work.properties, work.constants]);
  if (kept?.key !== key) {
    const { instance } = taskOf(work, []);
    const rewards = isContinuous(instance.model.type) ? timeRewardsOf(projectOf(work), instance) : undefined;
    kept = { key, instance, rewards, simulator: createSimulator(instance.model) };
  }
  return kept;
}
