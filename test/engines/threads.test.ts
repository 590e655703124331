import { Rational } from '@pincer/numeric';
import { AUTO, FIRST_STATE, ONE, REWARD, ZERO, type Problem, type SolveOptions } from '@pincer/solver';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadAddon } from '../../native/src/addon.ts';
import { createNativeSolver } from '../../native/src/solver.ts';
import {
  allSlots,
  branch,
  buildProblem,
  optionsFor,
  type State,
} from '../../packages/solver/src/problem.fixture.ts';
import { assertEncloses, native } from './engines.fixture.ts';
import { enlarge, HALF } from './models.fixture.ts';
import { HARSH, ORDINARY, randomCases } from './random.fixture.ts';

const addon = loadAddon()!;
const NEVER = { planAfter: 2 ** 32 - 1 };
const EAGER = { planAfter: 0, pieceBranches: 16 };

const bytesOf = (array: Float64Array) => Buffer.from(array.buffer);

/** Solves in slot order, and then by plans on 1, 2 and 3 threads. */
async function solveEachWay(problem: Problem, more: Partial<SolveOptions>, masked: string[] = []) {
  const options = optionsFor(problem, AUTO, more);
  const { bounds, ...expected } = await solverFor(masked, NEVER).solve(problem, options);
  for (const threads of [1, 2, 3]) {
    const { bounds: own, ...rest } = await solverFor(masked, EAGER).solve(problem, { ...options, threads });
    expect(rest).toEqual(expected);
    expect(bytesOf(own.lower).equals(bytesOf(bounds.lower))).toBe(true);
    expect(bytesOf(own.upper).equals(bytesOf(bounds.upper))).toBe(true);
  }
  return { bounds, ...expected };
}

const solverFor = (masked: string[], thresholds: { planAfter: number }) =>
  createNativeSolver(addon, masked, thresholds);

test.each(Object.entries({ ...ORDINARY, ...HARSH }))(
  'neither plans, vectors nor threads change a bit: %s',
  async (_, flavour) => {
    for (const [index, { sketch }] of fc.sample(randomCases(flavour), 6).entries()) {
      const { problem } = enlarge(sketch, 70 + index);
      const masked = [[], ['avx2'], ['fma']][index % 3];
      await solveEachWay(problem, { watched: allSlots(problem), maxSweeps: index < 3 ? 200 : index }, masked);
    }
  },
);

test('nor do they in a component of several blocks, with more shapes and weights than a plan tells apart', async () => {
  const states = 34_000;
  const shares = Array.from({ length: 1500 }, (_, index) => Rational.of(index + 1, 4000));
  const rests = shares.map((share) => Rational.ONE.subtract(share));
  const stateAt = (index: number): State => {
    const other = FIRST_STATE + ((index * 7919 + 1) % states);
    const [sure, split] = [
      [branch(other, Rational.ONE)],
      [branch(other, rests[index % 1500]), branch(ONE, shares[index % 1500])],
    ];
    return index > 1200
      ? [split]
      : [split, ...Array.from({ length: 11 }, (_, bit) => ((index >> bit) & 1 ? sure : split))];
  };
  await solveEachWay(buildProblem({ states: Array.from({ length: states }, (_, index) => stateAt(index)) }), {
    maxSweeps: 5,
  });
});

test('independent components are swept together, and a slow one does not hold up the others for long', async () => {
  const count = 6000;
  const values = [Rational.ZERO, Rational.ONE, Rational.ONE];
  const states = Array.from({ length: count }, (_, index) => {
    const slot = FIRST_STATE + 2 * index;
    // Each hundredth leads to the one before it, and so starts another cohort.
    const exit = index % 100 === 99 ? slot - 1 : ZERO;
    const leave = index === 70 ? Rational.of(1, 5000) : HALF;
    const value = Rational.ONE.divide(leave).add(values[exit]);
    values.push(value, value);
    return [slot + 1, slot].map((other) => [
      [branch(other, Rational.ONE.subtract(leave)), branch(exit, leave), branch(REWARD, Rational.ONE)],
    ]);
  }).flat();
  const problem = buildProblem({ states, ceiling: Infinity });
  const { status, sweeps, bounds } = await solveEachWay(problem, { watched: allSlots(problem) });
  assertEncloses(bounds, values);
  // The slow one takes some 50,000 sweeps: 8 of the whole problem alone, and 500 with its cohort.
  expect([status, sweeps < 100]).toEqual(['converged', true]);
});

test.each([0, 1.5, NaN])('refuses %s threads', async (threads) => {
  const problem = buildProblem({ states: [] });
  await expect(native.solve(problem, optionsFor(problem, AUTO, { threads }))).rejects.toThrow(
    'threads is not',
  );
});
