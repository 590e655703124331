import type { Diagnostic, Trace } from '@pincer/language';
import { describeState, type Layout } from './layout.ts';
import { DEADLOCK } from './origins.ts';
import { compileRepresentatives, type Reduction } from './reduction/representatives.ts';
import { writtenTrace } from './reduction/written-trace.ts';
import type { StateSpace } from './space.ts';
import { pathTo, traceOf } from './trace.ts';

/** A reduced space has no count of the model's deadlocks, and its warning names one that the model as written has. */
export function* deadlockWarning(
  space: StateSpace,
  origin: Uint32Array,
  layout: Layout,
  reduction?: Reduction,
): Generator<void, Diagnostic[]> {
  const { choiceStart, model } = space;
  if (!origin.includes(DEADLOCK)) return [];
  const warning = (where: string, path?: Trace, which = 'these deadlocks get'): Diagnostic[] => {
    const message = `no command is enabled in ${where}; ${which} a self-loop`;
    return [{ severity: 'warning', code: 'deadlock', message, at: model.at, ...(path && { path }) }];
  };
  const lastOf = ({ visits }: Trace): string => describeState(visits[visits.length - 1].state);
  const isDeadlock = new Uint8Array(space.states);
  let count = 0;
  for (let state = 0; state < space.states; state++)
    count += isDeadlock[state] = origin[choiceStart[state]] === DEADLOCK ? 1 : 0;
  const nearest = yield* pathTo(space, (state) => isDeadlock[state] === 1);
  if (reduction) {
    const written = yield* writtenTrace(space, nearest, compileRepresentatives(layout, reduction));
    return warning(`one or more states${written ? `, such as ${lastOf(written)}` : ''}`, written);
  }
  const path = traceOf(space, nearest);
  return count === 1
    ? warning(`state ${lastOf(path)}`, path, 'this deadlock gets')
    : warning(`${count} states, such as ${lastOf(path)}`, path);
}
