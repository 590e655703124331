import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { AUTO, describeVariant, VARIANTS, type Solver } from '@pincer/solver';
import { afterEach, expect, test, vi } from 'vitest';
import { branch, buildProblem, optionsFor } from '../../packages/solver/src/problem.fixture.ts';
import { loadAddon, type Addon } from './addon.ts';
import { createNativeSolver, loadNativeSolver } from './solver.ts';

const addon = loadAddon()!;
const coin = buildProblem({ states: [[[branch(0, '2/3'), branch(1, '1/3')]]] });
const missing = ({ variants }: Solver) => variants.filter(({ available }) => !available);

afterEach(() => vi.unstubAllEnvs());

test.runIf(process.arch === 'x64')('has every variant, but AVX-512 only where the CPU does', () => {
  const solver = createNativeSolver(addon, []);
  expect(solver.variants).toMatchObject(VARIANTS);
  expect(missing(solver).map(({ isa }) => isa)).toEqual(addon.hasAvx512 ? [] : Array(4).fill('avx512'));
});

test('refuses by name a variant whose CPU feature is masked', async () => {
  vi.stubEnv('PINCER_MASK_CPU', 'fma,avx512');
  const variant = { method: 'sr-iii', isa: 'avx512', precision: 'double' } as const;
  await expect(loadNativeSolver()!.solve(coin, optionsFor(coin, variant))).rejects.toMatchObject({
    code: 'unavailable',
    message: expect.stringContaining('cannot run sr-iii (avx512, double)'),
  });
});

test('does not fuse once FMA is masked', async () => {
  // Rounding each product down before it is added loses more than rounding only the sums.
  const sevenths = Array.from({ length: 7 }, () => branch(3, '1/7'));
  const problem = buildProblem({ states: [[[branch(0, '2/3'), branch(1, '1/3')]], [sevenths]] });
  const solver = createNativeSolver(addon, ['fma']);
  const plain = await solver.solve(problem, optionsFor(problem, { ...AUTO, method: 'sr-iii' }));
  expect((await solver.solve(problem, optionsFor(problem, AUTO))).bounds).toEqual(plain.bounds);
});

test('withdraws a variant that fails the self-test, and no other', async () => {
  // As if the compiler had dropped the changes of mode from SR-SII.
  const miscompiled: Addon = {
    ...addon,
    selfTest: (variant, tuning) =>
      addon.selfTest(variant.method === 'sr-sii' ? { ...variant, method: 'sii' } : variant, tuning),
  };
  const solver = createNativeSolver(miscompiled, []);
  const withdrawn = missing(solver).filter(({ isa }) => isa === 'default');
  expect(withdrawn.map(describeVariant)).toEqual(['sr-sii (default, single)', 'sr-sii (default, double)']);
  await expect(solver.solve(coin, optionsFor(coin, withdrawn[0]))).rejects.toThrow(
    /a product wrongly in the self-test/,
  );
});

test('takes a damaged addon for a missing one', () => {
  const folder = mkdtempSync(join(tmpdir(), 'pincer-addon-'));
  writeFileSync(join(folder, 'pincer.node'), 'no library');
  expect(loadAddon(join(folder, 'pincer.node'))).toBeUndefined();
  rmSync(folder, { recursive: true });
});
