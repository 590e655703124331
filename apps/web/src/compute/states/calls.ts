import { session } from '../check/job.ts';
import { describeState, searchStates } from './state-details.ts';

export const stateCalls = {
  state: (property: number, state: number) => session.about(property, (it) => describeState(it, state)),
  search: (property: number, condition: string) =>
    session.about(property, (it) => searchStates(it, condition)),
};
