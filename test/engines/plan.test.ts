import { AUTO, createSolver, type Goal } from '@pincer/solver';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadAddon } from '../../native/src/addon.ts';
import { createNativeSolver } from '../../native/src/solver.ts';
import { allSlots, optionsFor } from '../../packages/solver/src/problem.fixture.ts';
import { Arena } from '../../wasm/src/arena.ts';
import { WasmKernel } from '../../wasm/src/kernel.ts';
import { instantiate } from '../../wasm/src/module.ts';
import { assertEncloses, wasm } from './engines.fixture.ts';
import { enlarge } from './models.fixture.ts';
import { HARSH, ORDINARY, randomCases, RANGE_ENDS } from './random.fixture.ts';

const cases = Object.values({ ...ORDINARY, ...HARSH }).flatMap((flavour) =>
  fc.sample(randomCases(flavour), 8),
);

// A problem is planned if it has epochs, even just one.
cases.push(
  ...RANGE_ENDS.map(({ sketch, exact }) => ({ sketch: { ...sketch, epochs: { count: 1 } }, exact })),
);

let plans = 0;
const eagerWasm = createSolver('wasm', wasm.variants, async () => {
  const instance = await instantiate();
  const adopt = (start: number, words: number) => (plans++, instance.adopt(start, words));
  const arena = new Arena({ ...instance, adopt });
  return { open: (setup) => new WasmKernel(arena, setup, () => {}, { sweeps: 0, updates: 0 }) };
});

test.each([
  ['native', createNativeSolver(loadAddon()!, [], { planAfter: 0 })],
  ['wasm', eagerWasm],
])('%s: a plan followed from the first sweep encloses the exact values tightly', async (_, solver) => {
  for (const [index, { sketch, exact }] of cases.entries()) {
    // Some take more than one block.
    const { problem, originals } = enlarge(sketch, index % 20 === 19 ? 1500 : 64);
    const goal: Goal = { kind: 'width', epsilon: 0, absolute: false };
    const options = optionsFor(problem, AUTO, { goal, watched: allSlots(problem), maxSweeps: 2000 });
    const { bounds, status } = await solver.solve(problem, options);
    // The copies of a state are all enclosed if the tightest of their bounds are.
    const lower = new Float64Array(exact[0].length);
    const upper = new Float64Array(exact[0].length).fill(Infinity);
    originals.forEach((original, slot) => {
      lower[original] = Math.max(lower[original], bounds.lower[slot]);
      upper[original] = Math.min(upper[original], bounds.upper[slot]);
    });
    assertEncloses({ lower, upper }, exact[0]);
    const isTight = (bound: number, slot: number) => bound - bounds.lower[slot] <= 1e-9 * bound + 1e-300;
    // A state that leads to one without a finite bound inherits some of its width.
    if (status !== 'paused' && !upper.includes(Infinity)) expect(bounds.upper.every(isTight)).toBe(true);
  }
  if (solver === eagerWasm) expect(plans).toBeGreaterThan(cases.length / 2);
});
