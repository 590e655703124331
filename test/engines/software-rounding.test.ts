import { Rational, toFloat } from '@pincer/numeric';
import {
  AUTO,
  FIRST_STATE,
  ONE,
  type Goal,
  type Kernel,
  type KernelSetup,
  type Variant,
} from '@pincer/solver';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { loadAddon } from '../../native/src/addon.ts';
import { allSlots, buildProblem, optionsFor } from '../../packages/solver/src/problem.fixture.ts';
import { Arena } from '../../wasm/src/arena.ts';
import { WasmKernel } from '../../wasm/src/kernel.ts';
import { DIRECTIONS, instantiate } from '../../wasm/src/module.ts';
import { native, wasm } from './engines.fixture.ts';
import { HARSH, ORDINARY, randomCases } from './random.fixture.ts';

const isa = process.arch === 'x64' ? 'sse' : 'default';

function fromBits(exponent: number, fraction: bigint): number {
  return new Float64Array(BigUint64Array.of((BigInt(exponent) << 52n) | fraction).buffer)[0];
}

const ALL_ONES = (1n << 52n) - 1n;
const fraction = fc.oneof(
  fc.bigInt(0n, ALL_ONES),
  fc
    .tuple(fc.bigInt(0n, ALL_ONES), fc.bigInt(0n, 52n))
    .chain(([bits, shift]) => fc.constantFrom(bits >> shift, (bits >> shift) << shift)),
  fc.constantFrom(0n, 1n, ALL_ONES),
);
const exponent = fc.oneof(fc.nat(2046), fc.constantFrom(0, 1, 123, 1023, 1923, 2046));

/** Pairs whose sum or product lies near an end of the range, or of the fast path, as often as not. */
const operands = fc
  .tuple(exponent, exponent, fraction, fraction, fc.integer({ min: -60, max: 60 }), fc.nat(2))
  .map(([first, aim, one, other, shift, kind]) => {
    const second = [aim, first + shift, aim - first + 1023 + shift][kind];
    return [fromBits(first, one), fromBits(Math.min(2046, Math.max(0, second)), other)] as const;
  });

test('software rounding gives the neighbours of the exact result', async () => {
  const instance = await instantiate();
  const agrees = ([a, b]: readonly [number, number]) => {
    const [x, y] = [Rational.fromNumber(a), Rational.fromNumber(b)];
    const rounds = (direction: 'down' | 'up') =>
      instance.add(a, b, DIRECTIONS[direction]) === toFloat(x.add(y), direction) &&
      instance.multiply(a, b, DIRECTIONS[direction]) === toFloat(x.multiply(y), direction);
    const gap = instance.subtractUp(Math.max(a, b), Math.min(a, b));
    return rounds('down') && rounds('up') && gap === toFloat(x.subtract(y).abs(), 'up');
  };
  fc.assert(fc.property(operands, agrees), { numRuns: 10_000 });
});

/** Three states for each pair: a, a · b and a + b. They are no valid problem, so kernels get them directly. */
function arithmeticSetup(pairs: (readonly [number, number])[], variant: Variant): KernelSetup {
  const table = Float64Array.from([...pairs.flat(), 1]);
  const slots = FIRST_STATE + 3 * pairs.length;
  const threshold = { lower: new Float64Array(1), upper: new Float64Array(1) };
  const watched = new Uint32Array();
  return {
    variant,
    maximise: true,
    choiceStart: Uint32Array.from({ length: slots + 1 }, (_, slot) => Math.max(0, slot - FIRST_STATE)),
    branchStart: Uint32Array.from([0, ...pairs.flatMap((_, at) => [4 * at + 1, 4 * at + 2, 4 * at + 4])]),
    source: Uint32Array.from(pairs.flatMap((_, at) => [ONE, FIRST_STATE + 3 * at, ONE, ONE])),
    weight: Uint32Array.from(pairs.flatMap((_, at) => [2 * at, 2 * at + 1, 2 * at, 2 * at + 1])),
    weights: { lower: table, upper: table },
    componentStart: Uint32Array.of(FIRST_STATE, slots),
    cyclic: Uint8Array.of(0),
    ...{ ceiling: Infinity, epochs: 0, layers: 1, reach: 0, lag: 0, wraps: false, threads: 1 },
    goal: {
      watched,
      isThreshold: false,
      epsilon: 0,
      absolute: true,
      threshold,
      strictBelow: true,
      strictAbove: true,
    },
  };
}

test('software rounding and the hardware agree on every bit of sums and products', async () => {
  const pairs = fc.sample(operands, 50_000);
  const variant = { ...AUTO, method: 'sr-iii' } as const;
  const compute = async (kernel: Kernel) => {
    const [lower, upper] = [0, 1].map(() => new Float64Array(FIRST_STATE + 3 * pairs.length));
    kernel.begin({ first: 0, sweepsEach: 1, tolerance: 0, watch: false, guess: false });
    await kernel.advance(Infinity, Infinity);
    kernel.read(0, { lower, upper });
    return [...lower, ...upper];
  };
  const hardware = await compute(
    new (loadAddon()!.Kernel)(arithmeticSetup(pairs, { ...variant, isa }), { fuse: false, wide: false }),
  );
  const software = await compute(
    new WasmKernel(new Arena(await instantiate()), arithmeticSetup(pairs, variant), () => {}),
  );
  expect(hardware.findIndex((value, index) => !Object.is(value, software[index]))).toBe(-1);
  expect([Number.MIN_VALUE, Number.MAX_VALUE, Infinity].every((edge) => hardware.includes(edge))).toBe(true);
});

test.each(['iii', 'sii', 'sr-iii', 'sr-sii', 'svi'] as const)(
  'whole runs of %s are the same on both engines',
  async (method) => {
    // With epochs, SVI runs as `auto`, which differs between the engines.
    const flavours = Object.values({ ...ORDINARY, ...HARSH }).filter(
      ({ epochs }) => !epochs || method !== 'svi',
    );
    const goals = fc.record({
      kind: fc.constant('width' as const),
      epsilon: fc.constantFrom(0, 1e-6),
      absolute: fc.boolean(),
    });
    const property = fc.asyncProperty(
      fc.oneof(...flavours.map(randomCases)),
      goals,
      async ({ sketch }, goal: Goal) => {
        const problem = buildProblem(sketch);
        const options = optionsFor(
          problem,
          { ...AUTO, method },
          { goal, watched: allSlots(problem), maxSweeps: 5000, history: 2 },
        );
        const variant = method === 'svi' ? options.variant : ({ ...options.variant, isa } as const);
        expect(await wasm.solve(problem, options)).toEqual(
          await native.solve(problem, { ...options, variant }),
        );
      },
    );
    await fc.assert(property, { numRuns: 150 });
  },
);
