import type { Diagnostic } from '@pincer/language';
import { describeState, type Layout } from './layout.ts';
import { DEADLOCK } from './origins.ts';
import { compileRepresentatives, type Reduction } from './reduction/representatives.ts';
import { writtenState } from './reduction/written-state.ts';
import type { StateSpace } from './space.ts';

/** A reduced space has no count of the model's deadlocks, and its warning names one that the model as written has. */
export function* deadlockWarning(
  space: StateSpace,
  origin: Uint32Array,
  layout: Layout,
  reduction?: Reduction,
): Generator<void, Diagnostic[]> {
  const { choiceStart, model } = space;
  if (!origin.includes(DEADLOCK)) return [];
  const warning = (where: string, which = 'these deadlocks get'): Diagnostic[] => {
    const message = `no command is enabled in ${where}; ${which} a self-loop`;
    return [{ severity: 'warning', code: 'deadlock', message, at: model.at }];
  };
  let count = 0;
  let first = 0;
  for (let state = space.states - 1; state >= 0; state--) {
    if (origin[choiceStart[state]] !== DEADLOCK) continue;
    count++;
    first = state;
  }
  if (reduction) {
    const written = yield* writtenState(space, first, compileRepresentatives(layout, reduction));
    const example = written ? `, such as ${describeState(layout.valuation(written, 0))}` : '';
    return warning(`one or more states${example}`);
  }
  const state = describeState(space.valuation(first));
  return count === 1
    ? warning(`state ${state}`, 'this deadlock gets')
    : warning(`${count} states, such as ${state}`);
}
