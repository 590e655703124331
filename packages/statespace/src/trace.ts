import { indices, shortestPath, type Path, type Steps } from '@pincer/graph';
import type { Trace, Visit } from '@pincer/language';
import type { Origin, StateSpace, Valuation } from './space.ts';

/** A trace keeps the end of its path: up to so many visits, and so many values of variables in all. */
const MOST = { visits: 10_000, values: 1_000_000 };

export function visitOf(state: Valuation, choice: number, { action, commands }: Origin): Visit {
  return { state, action, choice, lines: commands.map(({ at }) => at.line) };
}

/** How many of the first visits of a path its trace leaves out. */
export function omittedOf({ model }: StateSpace, visits: number): number {
  const kept = Math.min(MOST.visits, Math.ceil(MOST.values / model.variables.length));
  return Math.max(visits - kept, 0);
}

/** With `loop`, the last branch leads back to the state at that position. */
export function traceOf(space: StateSpace, { start, branches }: Path, loop?: number): Trace {
  const { choiceStart, branchStart, target } = space;
  const count = branches.length + (loop === undefined ? 1 : 0);
  const omitted = omittedOf(space, count);
  const visits: Visit[] = [];
  for (let step = omitted; step < count; step++) {
    const state = step > 0 ? target[branches[step - 1]] : start;
    let choice = choiceStart[state];
    while (branchStart[choice + 1] <= branches[step]) choice++;
    const valuation = space.valuation(state);
    visits.push(
      step < branches.length
        ? visitOf(valuation, choice - choiceStart[state], space.originOf(choice))
        : { state: valuation },
    );
  }
  return { visits, ...(loop !== undefined && { loop: loop - omitted }), ...(omitted > 0 && { omitted }) };
}

/** A shortest path from an initial state to one of some states, of which there must be one. */
export function* pathTo(space: StateSpace, isEnd: (state: number) => boolean): Steps<Path> {
  const path = yield* shortestPath(space, indices(space.initialStates), isEnd);
  if (!path) throw new Error('a state of a state space is not reachable');
  return path;
}

export function* traceTo(space: StateSpace, isEnd: (state: number) => boolean): Steps<Trace> {
  return traceOf(space, yield* pathTo(space, isEnd));
}

/** For each visit, the variables that have changed since the one before. The first has all. */
export function changesAlong({ visits }: Trace): Valuation[] {
  return visits.map(({ state }, step) =>
    Object.fromEntries(
      Object.entries(state).filter(([name, value]) => step === 0 || visits[step - 1].state[name] !== value),
    ),
  );
}

export function describeChanges(changes: Valuation): string {
  const parts = Object.entries(changes).map(([name, value]) => `${name}=${value}`);
  return parts.join(', ') || 'no change';
}

export function inOneLine(trace: Trace): string {
  const steps = changesAlong(trace).map((changes, step) => {
    const action = trace.visits[step - 1]?.action;
    return `${step === 0 ? '' : action ? ` -${action}-> ` : ' -> '}${describeChanges(changes)}`;
  });
  return `${trace.omitted ? '… -> ' : ''}${steps.join('')}`;
}
