import { Rational } from '@pincer/numeric';
import { FIRST_STATE, intervalAt, ONE, REWARD, ZERO, type Goal, type SolveOptions } from '@pincer/solver';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { allSlots, branch, buildProblem, optionsFor } from '../../packages/solver/src/problem.fixture.ts';
import type { Sketch, State } from '../../packages/solver/src/problem.fixture.ts';
import { assertEncloses, hasWidth, solveSampled, TUNED } from './engines.fixture.ts';
import { solveExactly } from './exact.fixture.ts';
import { HALF } from './models.fixture.ts';
import { randomCases } from './random.fixture.ts';

const unbounded = fc.sample(randomCases({ rewards: true, unbounded: true }), 60);

/**
 * The first two states seem to converge at once. But they leak into a third, whose lower bound rises too slowly to
 * be noticed beside its own value: so the first guesses are wrong. The last state only looks on.
 */
function deceptive(leak: string): Sketch {
  const rare = Rational.parse(leak)!;
  const states: State[] = [
    [[branch(4, HALF), branch(ZERO, HALF), branch(REWARD, '1')]],
    [[branch(3, HALF), branch(ZERO, HALF.subtract(rare)), branch(5, rare)]],
    [
      [branch(3, '1/1000'), branch(5, '999/1000'), branch(REWARD, '1/100')],
      [branch(3, '1'), branch(REWARD, '8')],
    ],
    [[branch(3, '1/3'), branch(5, '2/3')]],
  ];
  return { states, ceiling: Infinity };
}

describe.each(TUNED)('$name', ({ solver, variant }) => {
  async function solveChecked(sketch: Sketch, more: Partial<SolveOptions> = {}) {
    const problem = buildProblem(sketch);
    const [exact] = solveExactly(sketch);
    const slots = allSlots(problem);
    const options = optionsFor(problem, variant, { watched: slots, traced: slots, ...more });
    const solution = await solveSampled(solver, problem, options);
    for (const { sweep, bounds } of solution.samples) assertEncloses(bounds, exact, `sweep ${sweep}`);
    assertEncloses(solution.bounds, exact);
    return solution;
  }

  test('bounds rewards from infinity, to a relative and to an absolute width', async () => {
    for (const [index, { sketch }] of unbounded.entries()) {
      const absolute = index % 2 === 0;
      const { status, bounds } = await solveChecked(sketch, {
        goal: { kind: 'width', epsilon: 1e-6, absolute },
      });
      expect(status, `case ${index}`).toBe('converged');
      for (const slot of bounds.lower.keys())
        expect(hasWidth(intervalAt(bounds, slot), 1e-6, absolute)).toBe(true);
    }
  });

  test('decides a threshold from infinity', async () => {
    for (const { sketch, exact } of unbounded.slice(0, 20)) {
      const slot = exact[0].length - 1;
      const goal: Goal = {
        kind: 'threshold',
        relation: '<',
        value: exact[0][slot].add(Rational.of(1, 1000)),
      };
      expect((await solveChecked(sketch, { goal, watched: Uint32Array.of(slot) })).status).toBe('decided');
    }
  });

  test.each(['1e-2', '1e-9'])('shows no wrong guess, wherever it is paused (leak %s)', async (leak) => {
    const sketch = deceptive(leak);
    for (let maxSweeps = 0; maxSweeps < 50; maxSweeps++) await solveChecked(sketch, { maxSweeps });
    expect((await solveChecked(sketch)).status).toBe('converged');
  });

  test('takes no guess for the answer to a threshold', async () => {
    const sketch = deceptive('1e-2');
    const value = solveExactly(sketch)[0][FIRST_STATE].multiply(Rational.of(999, 1000));
    const goal: Goal = { kind: 'threshold', relation: '<', value };
    const { status, bounds } = await solveChecked(sketch, { goal, watched: Uint32Array.of(FIRST_STATE) });
    expect([status, intervalAt(bounds, FIRST_STATE).lower.compare(value) >= 0]).toEqual(['decided', true]);
  });

  test('does not wait for an upper bound that lingers in what is nearly an end component', async () => {
    const states: State[] = [
      [[branch(4, '1')], [branch(ONE, '1/3'), branch(ZERO, '2/3')]],
      [[branch(3, '0.999999'), branch(ZERO, '1e-6')]],
    ];
    const { status, sweeps } = await solveChecked({ states });
    expect([status, sweeps < 50]).toEqual(['converged', true]);
  });

  test('stalls without an upper bound where the value is beyond the doubles', async () => {
    const states = [[[branch(3, HALF), branch(ZERO, HALF), branch(REWARD, Rational.dyadic(1n, 1030))]]];
    const { status, bounds } = await solveChecked({ states, ceiling: Infinity });
    expect([status, bounds.upper[FIRST_STATE]]).toEqual(['stalled', Infinity]);
  });
});
