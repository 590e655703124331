import { session } from '../check/job.ts';
import { spellingOf } from './spelling.ts';
import { describeState, searchStates } from './state-details.ts';

export const stateCalls = {
  state: (property: number, state: number, sweep?: number) =>
    session.about(property, (it) => describeState(it, state, spellingOf(session.work), sweep)),
  packed: (property: number, state: number) =>
    session.about(property, ({ space }) => (state < space.states ? space.packed(state) : undefined)),
  search: (property: number, condition: string) =>
    session.about(property, (it) => searchStates(it, condition)),
};
