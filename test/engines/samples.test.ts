import { Rational } from '@pincer/numeric';
import { AUTO, FIRST_STATE, ONE, ZERO } from '@pincer/solver';
import { describe, expect, test } from 'vitest';
import { allSlots, branch, buildProblem, optionsFor } from '../../packages/solver/src/problem.fixture.ts';
import { native, PAPER, solveSampled, wasm } from './engines.fixture.ts';

const SAFE = { ...AUTO, method: 'sr-iii' } as const;
/** No float equals the value of `loop`, so a run against it stalls. */
const AT_THE_VALUE = { kind: 'threshold', relation: '>=', value: Rational.of(1, 3) } as const;

/** A state that leaves with probability 3/n, a third of the time for `exit`. */
function loop(slot: number, n: number, exit = ONE) {
  const branches = [
    branch(slot, Rational.of(n - 3, n)),
    branch(exit, Rational.of(1, n)),
    branch(ZERO, Rational.of(2, n)),
  ];
  return [branches];
}

describe.each([native, wasm])('$engine', (solver) => {
  const stall = (n: number) => {
    const problem = buildProblem({ states: [loop(FIRST_STATE, n)] });
    return solveSampled(solver, problem, optionsFor(problem, SAFE, { goal: AT_THE_VALUE }));
  };

  test('samples every sweep of a small problem that takes some hundreds', async () => {
    const { samples, sweeps } = await stall(50);
    expect(sweeps).toBeGreaterThan(400);
    expect([...new Set(samples.map(({ sweep }) => sweep))]).toEqual([...Array(sweeps + 1).keys()]);
  });

  test('ends a long run that stalls with the sweep that changed nothing', async () => {
    const { samples, sweeps, status } = await stall(5000);
    const problem = buildProblem({ states: [loop(FIRST_STATE, 5000)] });
    const options = optionsFor(problem, SAFE, { goal: AT_THE_VALUE, maxSweeps: sweeps - 1 });
    const before = (await solveSampled(solver, problem, options)).samples.at(-1);
    expect([status, samples.length < sweeps / 10]).toEqual(['stalled', true]);
    expect(samples.slice(-2)).toEqual([before, { sweep: sweeps, bounds: before!.bounds, isStalled: true }]);
    expect(samples.filter(({ isStalled }) => isStalled)).toHaveLength(1);
  });

  test('tells of a component once no sweep changes it any more', async () => {
    const problem = buildProblem({ states: [loop(FIRST_STATE, 10), loop(FIRST_STATE + 1, 40, FIRST_STATE)] });
    const options = optionsFor(problem, AUTO, { traced: Uint32Array.of(FIRST_STATE) });
    const { samples, sweeps } = await solveSampled(solver, problem, options);
    const at = samples.findIndex(({ finished }) => finished === 1);
    expect(samples[at].sweep).toBeLessThan(sweeps / 2);
    expect(samples[at].bounds).toEqual(samples.at(-1)!.bounds);
    expect(samples[at].bounds).not.toEqual(samples[at - 2].bounds);
    expect(samples.some(({ isStalled }) => isStalled)).toBe(false);
  });
});

test.each(PAPER.filter(({ variant }) => variant.available))(
  '$name goes on from a sample as the unbroken run does',
  async ({ solver, variant }) => {
    const problem = buildProblem({ states: [loop(FIRST_STATE, 70), loop(FIRST_STATE + 1, 90, FIRST_STATE)] });
    const options = optionsFor(problem, variant, { traced: allSlots(problem), maxSweeps: 20 });
    const { samples, bounds } = await solveSampled(solver, problem, options);
    const resumed = await solver.solve(problem, { ...options, resume: samples[13].bounds, maxSweeps: 7 });
    expect(resumed.bounds).toEqual(bounds);
  },
);
