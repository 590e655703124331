import type { Path, Steps } from '@pincer/graph';
import type { Trace, Visit } from '@pincer/language';
import { createSimulator } from '../simulator.ts';
import type { PackedState, StateSpace } from '../space.ts';
import { omittedOf, visitOf } from '../trace.ts';
import type { Represent } from './representatives.ts';

const STEPS_BETWEEN_YIELDS = 256;

/**
 * A path of the model as written that a path of its reduced space stands for, since a representative need not be
 * reachable itself. Gives undefined if it loses track, as it may where two states that behave alike have different
 * representatives.
 */
export function* writtenTrace(
  space: StateSpace,
  { start, branches }: Path,
  represent: Represent,
): Steps<Trace | undefined> {
  const simulator = createSimulator(space.model);
  const omitted = omittedOf(space, branches.length + 1);
  const visits: Visit[] = [];
  let written = space.packed(start);
  for (const [index, branch] of branches.entries()) {
    const wanted = space.packed(space.target[branch]);
    const isWanted = ({ target }: { target: PackedState }): boolean => {
      const words = Int32Array.from(target);
      represent(words, 0, 1);
      return words.every((word, place) => word === wanted[place]);
    };
    const steps = simulator.steps(written);
    const choice = steps.findIndex((step) => step.branches.some(isWanted));
    const taken = steps[choice]?.branches.find(isWanted);
    if (!taken) return undefined;
    if (index >= omitted) visits.push(visitOf(simulator.valuation(written), choice, steps[choice].origin));
    written = taken.target;
    if (index % STEPS_BETWEEN_YIELDS === 0) yield;
  }
  return { visits: [...visits, { state: simulator.valuation(written) }], ...(omitted > 0 && { omitted }) };
}
