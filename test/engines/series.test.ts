import { Rational } from '@pincer/numeric';
import {
  AUTO,
  FIRST_STATE,
  ONE,
  REWARD,
  ZERO,
  type Problem,
  type Series,
  type SolveOptions,
} from '@pincer/solver';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadAddon } from '../../native/src/addon.ts';
import { createNativeSolver } from '../../native/src/solver.ts';
import {
  allSlots,
  branch,
  buildProblem,
  optionsFor,
  pointBounds,
  type State,
} from '../../packages/solver/src/problem.fixture.ts';
import { assertEncloses, native, SOUND, TUNED } from './engines.fixture.ts';
import { randomCases } from './random.fixture.ts';
import { points, seriesCases, withSeries } from './series.fixture.ts';

/** Earns 1/3 in each epoch, for ever. */
const COUNTER: State = [[branch(3, '1', 1), branch(REWARD, '1/3')]];
const counter = (count: number) => buildProblem({ states: [COUNTER], ceiling: Infinity, epochs: { count } });
const FINEST = { kind: 'width', epsilon: 0, absolute: false } as const;

test('a trail holds the value of every epoch that it asks for, in every sound variant', async () => {
  const cases = fc.sample(randomCases({ epochs: true }), 12);
  for (const { solver, variant } of SOUND.filter(({ variant }) => variant.available)) {
    for (const [index, { sketch, exact }] of cases.entries()) {
      const problem = buildProblem(sketch);
      const [slots, every] = [allSlots(problem).reverse(), 1 + (index % 3)];
      const { trail } = await solver.solve(
        problem,
        optionsFor(problem, variant, { trail: { slots, every } }),
      );
      const rows = exact
        .slice(0, sketch.epochs!.count)
        .reverse()
        .filter((_, epoch) => (epoch + 1) % every === 0);
      assertEncloses(
        trail!,
        rows.flatMap((row) => [...slots].map((slot) => row[slot])),
      );
      expect(trail!.upper.every((upper, at) => upper - trail!.lower[at] < 1e-4)).toBe(true);
    }
  }
});

describe.each(TUNED)('$name', ({ solver }) => {
  test.each([{}, { rewards: true }, { extreme: true }])(
    'encloses sums and nested sums: %o',
    async (flavour) => {
      for (const { problem, least, most } of fc.sample(seriesCases(flavour), flavour.extreme ? 15 : 40)) {
        const { sum } = await solver.solve(problem, optionsFor(problem, AUTO, { goal: FINEST }));
        assertEncloses(sum!, least);
        assertEncloses(sum!, most);
        const slack = Rational.of(1, 1e10);
        least.forEach((value, slot) => {
          const [lower, upper] = [sum!.lower[slot], sum!.upper[slot]].map((end) => Rational.fromNumber(end));
          expect([value.subtract(slack).compare(lower), most[slot].add(slack).compare(upper)]).toEqual([
            -1, 1,
          ]);
        });
      }
    },
  );

  test('a term of weight 0 is none, even where nothing is known', async () => {
    const before = [{ lower: Float64Array.of(0, 1, 1, 0), upper: Float64Array.of(0, 1, 1, Infinity) }];
    const plain = buildProblem({
      states: [[[branch(ONE, '1')]]],
      ceiling: Infinity,
      epochs: { count: 1, before },
    });
    for (const series of [{ weights: points([0, 1]) }, { weights: points([0, 0]), carries: points([1]) }]) {
      const problem = withSeries(plain, { ...series, rest: 0 });
      const { sum } = await solver.solve(problem, optionsFor(problem, AUTO));
      expect([sum!.lower[3] > 0.999, sum!.upper[3] < 1.001]).toEqual([true, true]);
    }
  });

  test('a trail goes on beyond a fixed point', async () => {
    const states = [[[branch(ONE, '1/4'), branch(ZERO, '1/4'), branch(3, '1/2', 1)]]];
    const problem = buildProblem({ states, epochs: { count: 2 ** 40 } });
    const more = { trail: { slots: Uint32Array.of(3, ONE), every: 2 ** 39 } };
    const { trail, bounds } = await solver.solve(problem, optionsFor(problem, AUTO, more));
    expect([...trail!.lower]).toEqual([bounds.lower[3], 1, bounds.lower[3], 1]);
    expect([...trail!.upper]).toEqual([bounds.upper[3], 1, bounds.upper[3], 1]);
  });

  test('a run that is cut short has the rows that it got to, and no sum', async () => {
    const problem = withSeries(counter(1), { weights: points(Array(101).fill(0)), rest: 0 });
    const more = { trail: { slots: Uint32Array.of(3), every: 3 }, maxSweeps: 10 };
    const { trail, sum, status } = await solver.solve(problem, optionsFor(problem, AUTO, more));
    expect([status, sum]).toEqual(['paused', undefined]);
    assertEncloses(
      trail!,
      [1, 2, 3].map((value) => Rational.of(value)),
    );
  });
});

test('neither plans nor threads change a bit of a sum or a trail', async () => {
  const size = 17_000;
  const next = (state: number, step: number) => FIRST_STATE + ((state * step + 1) % size);
  const shares = [3, 5, 7].map((parts) => [Rational.of(1, parts), Rational.of(parts - 1, parts)]);
  const states = Array.from({ length: size }, (_, state): State => [
    shares[state % 3].map((share, at) => branch(next(state, 7 + at), share, 1)),
  ]);
  const before = [pointBounds(states.map((_, state) => (state % 10) / 10))];
  const plain = buildProblem({ states, epochs: { count: 1, before } });
  for (const carries of [undefined, points([0.9, 0.7])]) {
    const problem = withSeries(plain, { weights: points([0.1, 0.3, 0.5]), carries, rest: 1e-9 }, 2);
    const options = optionsFor(problem, AUTO, { trail: { slots: Uint32Array.of(5, size), every: 1 } });
    const solve = async (planAfter: number, threads: number) => {
      const { sum, trail } = await createNativeSolver(loadAddon()!, [], { planAfter }).solve(problem, {
        ...options,
        threads,
      });
      return Buffer.concat(
        [sum!, trail!].flatMap(({ lower, upper }) => [lower, upper].map((side) => Buffer.from(side.buffer))),
      );
    };
    const expected = await solve(1000, 1);
    for (const threads of [1, 2, 3]) expect((await solve(0, threads)).equals(expected)).toBe(true);
  }
});

const SERIES: Series = { weights: points([0.5, 0.25, 0.25]), rest: 0 };
const summing = (more: Partial<Series> = {}) => withSeries(counter(1), { ...SERIES, ...more });
const slots = Uint32Array.of(3);

test.each<[string, Problem, Partial<SolveOptions>?]>([
  ['no multiple', { ...summing(), epochs: { ...summing().epochs!, count: 3 } }],
  [
    'no multiple',
    { ...summing(), epochs: { ...summing().epochs!, series: { ...SERIES, weights: points([1]) } } },
  ],
  ['series.weights is no interval', summing({ weights: points([1, -1]) })],
  [
    'series.weights is not finite',
    summing({ weights: { ...points([0, 0]), upper: Float64Array.of(0, Infinity) } }),
  ],
  ['series.carries.lower has 1 entries', summing({ carries: points([1]) })],
  ['series.rest', summing({ rest: NaN })],
  ['one epoch of history', summing(), { history: 2 }],
  [
    'no cost above 1',
    withSeries(buildProblem({ states: [[[branch(3, '1', 2)]]], epochs: { count: 1 } }), SERIES),
  ],
  ['cannot sum over epochs', summing(), { variant: { ...AUTO, method: 'sr-sii' } }],
  ['a trail needs epochs', buildProblem({ states: [[[branch(ONE, '1')]]] }), { trail: { slots, every: 1 } }],
  ['trail.every', counter(1), { trail: { slots, every: 0 } }],
  ['a slot of the trail', counter(1), { trail: { slots: Uint32Array.of(4), every: 1 } }],
  ['values in a trail', counter(2 ** 30), { trail: { slots, every: 1 } }],
])('refuses with "%s"', async (fault, problem, more) => {
  await expect(native.solve(problem, optionsFor(problem, AUTO, more))).rejects.toThrow(fault);
});
