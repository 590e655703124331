import { session } from '../check/job.ts';

export const tableCalls = {
  stateCount: (property: number) => session.about(property, (it) => it.space.states),
};
