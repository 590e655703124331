import { finish } from '@pincer/graph';
import { Interval, Rational } from '@pincer/numeric';
import { FIRST_STATE } from '@pincer/solver';
import { NumberTable } from '@pincer/statespace';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Mdp } from './query.ts';
import { planStage, slotCount } from './stage.ts';

/** A state is a list of choices, and a choice a list of equally likely targets. */
function mdpOf(states) {
  const table = new NumberTable();
  const starts = (lists) => {
    let total = 0;
    return Uint32Array.from([0, ...lists.map((list) => (total += list.length))]);
  };
  const choices = states.flat();
  const probability = choices.flatMap((choice) =>
    choice.map(() => table.intern(Interval.exactly(Rational.of(1, choice.length)))),
  );
  const shape = {
    choiceStart: starts(states),
    branchStart: starts(choices),
    target: Uint32Array.from(choices.flat()),
  };
  return new Mdp(shape, Uint32Array.from(probability), table);
}

function plan(states, simplification, { kind = 'until', optimum = 'max', earns = undefined } = {}) {
  const mdp = mdpOf(states);
  const goal = new Uint8Array(mdp.states).fill(1, -1);
  const earnings = mdp.graph.target.map((_, branch) => Number(earns?.(branch) ?? 0));
  const rest = kind === 'until' ? { negated: false, stay: mdp.everyState() } : { earnings };
  return finish(planStage(mdp, { kind, optimum, goal, ...rest } as any, simplification));
}

describe('the equations of a stage', () => {
  it('give sure steps one slot, unless they earn or each state needs its own', () => {
    const states = [[[1]], [[2]], [[0, 3, 4]], [[3]], [[4]]];
    expect([...plan(states, 'all').slot]).toEqual([3, 3, 3, 0, 1]);
    expect([...plan(states, 'loops').slot]).toEqual([5, 4, 3, 0, 1]);
    const paid = plan([[[1]], [[2]], [[3]], [[3]]], 'all', { kind: 'reach', earns: (branch) => branch > 0 });
    expect([...paid.slot]).toEqual([4, 4, 3, 0]);
  });

  it('keep each way out of an end component once', () => {
    const states = [[[1], [2, 3], [2, 2, 3]], [[0], [2, 3], [2, 3, 3]], [[2]], [[3]]];
    const choices = (simplification) => plan(states, simplification).problem.branchStart.length - 1;
    expect([choices('loops'), choices('all')]).toEqual([4, 3]);
  });

  it('come in components that are strongly connected or have no cycle, each after those that it reads', () => {
    const graphs = fc.integer({ min: 2, max: 12 }).chain((size) => {
      const choice = fc.array(fc.nat(size - 1), { minLength: 1, maxLength: 2 });
      return fc.array(fc.array(choice, { minLength: 1, maxLength: 2 }), { minLength: size, maxLength: size });
    });
    const queries = fc.record({
      kind: fc.constantFrom('until', 'reach', 'total'),
      optimum: fc.constantFrom('min', 'max'),
      earns: fc.integer({ min: 1, max: 5 }).map((period) => (branch) => branch % period === 0),
    });
    fc.assert(
      fc.property(
        graphs,
        queries,
        fc.constantFrom('none', 'loops', 'all'),
        (states, query, simplification) => {
          const { problem } = plan(states, simplification, query);
          const { choiceStart, branchStart, target, componentStart, cyclic } = problem;
          const successors = (slot) =>
            target.subarray(branchStart[choiceStart[slot]], branchStart[choiceStart[slot + 1]]);
          expect([componentStart[0], componentStart.at(-1)]).toEqual([FIRST_STATE, slotCount(problem)]);
          const isSound = cyclic.every((isCyclic, component) => {
            const [from, to] = componentStart.subarray(component);
            return Array.from({ length: to - from }, (_, index) => from + index).every((slot) => {
              const after = new Set(successors(slot));
              for (const next of after) for (const further of successors(next)) after.add(further);
              const within = [...after].filter((next) => next >= (isCyclic ? from : slot));
              return (
                after.size > 0 &&
                within.length === (isCyclic ? to - from : 0) &&
                within.every((next) => next < to)
              );
            });
          });
          expect(isSound).toBe(true);
        },
      ),
      { numRuns: 2000 },
    );
  });
});
