import { SolverError, type Solver } from '@pincer/solver';
import { describe, expect, test, vi } from 'vitest';
import { GAMBLER } from '../../examples/examples.ts';
import { rationalOf } from '../../text/format.ts';
import { TRACED_STATES } from '../../work/limits.ts';
import { answerOf, intervalOf, JOB, run, withProperties, withSettings } from '../check/run.fixture.ts';
import { withFailover } from './failover.ts';

const wasm = JOB.solver;
const SSE = { method: 'sr-iii', isa: 'sse', precision: 'double' } as const;
const work = withSettings(GAMBLER.work, SSE);

/** A companion that goes away after five sweeps. */
const dying: Solver = {
  engine: 'native',
  variants: [{ ...SSE, engine: 'native', sound: true, available: true }],
  async solve(problem, options, onProgress) {
    await wasm.solve(
      problem,
      { ...options, variant: { ...options.variant, isa: 'default' }, maxSweeps: 5 },
      onProgress,
    );
    throw new SolverError('disconnected', 'gone');
  },
};

describe('when the companion goes away', () => {
  test('the run is finished after one offer, and says where and how', async () => {
    const offer = vi.fn(() => Promise.resolve());
    const { replies, result, subject } = await run(work, {
      job: { ...JOB, solver: withFailover(dying, wasm, offer) },
    });
    expect(offer.mock.calls).toEqual([[false]]);
    expect(answerOf(replies[0])).toMatchObject({
      way: { isa: 'default' },
      result: { engine: 'wasm', status: 'converged' },
    });
    expect(intervalOf(result(0)).contains(rationalOf('1/3'))).toBe(true);
    expect(intervalOf(result(1)).contains(rationalOf('8'))).toBe(true);

    const { points } = subject(0).series(0)!.series!;
    points.slice(1).forEach((point, before) => {
      expect(point.sweep).toBeGreaterThanOrEqual(points[before].sweep);
      expect(intervalOf(points[before]).hull(intervalOf(point))).toEqual(intervalOf(points[before]));
    });
  });

  test.each(['auto', 'sr-iii', 'sr-sii', 'svi', 'ovi'] as const)(
    '%s goes on from the bounds of every state',
    async (method) => {
      const offer = vi.fn(() => Promise.resolve());
      const companion = { ...dying, variants: wasm.variants };
      const job = { ...JOB, solver: withFailover(companion, wasm, offer) };
      const { subject, result } = await run(withSettings(GAMBLER.work, { method }), { job, only: 0 });
      expect([offer.mock.calls, result(0).status]).toEqual([[[false]], 'converged']);
      for (let state = 0; state < subject(0).space.states; state++) {
        const intervals = subject(0).series(state)!.series!.points.map(intervalOf);
        intervals.slice(1).forEach((later, at) => expect(intervals[at].hull(later)).toEqual(intervals[at]));
      }
    },
  );

  test('the offer says so where the iteration starts again', async () => {
    const offer = vi.fn(() => Promise.resolve());
    const job = () => ({ ...JOB, solver: withFailover(dying, wasm, offer) });
    await run(withProperties(work, 'P=? [ F<=8 "broke" ]'), { job: job() });
    const long = { ...work, constants: { start: '2', target: String(TRACED_STATES + 100), p: '0.9' } };
    const controller = new AbortController();
    offer.mockImplementationOnce(async () => controller.abort());
    await run(long, { job: { ...job(), signal: controller.signal }, only: 0 });
    expect(offer.mock.calls).toEqual([[true], [true]]);
  });

  test.each([
    ['R{"bets"}=? [ F "rich" | "broke" ]', '8'],
    ['P=? [ F<=8 "broke" ]', '65/128'],
  ])('%s is finished too', async (property, exact) => {
    const solver = withFailover(dying, wasm, () => Promise.resolve());
    const result = (await run(withProperties(work, property), { job: { ...JOB, solver } })).result(0);
    expect(result.status).toBe('converged');
    expect(intervalOf(result).contains(rationalOf(exact))).toBe(true);
  });

  test('declining keeps the bounds reached so far', async () => {
    const controller = new AbortController();
    const solver = withFailover(dying, wasm, () => new Promise(() => controller.abort()));
    const result = (await run(work, { job: { solver, signal: controller.signal } })).result(0);
    expect(result).toMatchObject({ status: 'cancelled', engine: 'native', sweeps: 5 });
    const holds = (value: string) => intervalOf(result).contains(rationalOf(value));
    expect(['0', '1/3', '1'].map(holds)).toEqual([false, true, false]);
  });
});

test('WebAssembly takes what an older companion does not know', async () => {
  const solve = vi.fn<Solver['solve']>((...job) => wasm.solve(...job));
  const solver = withFailover({ engine: 'native', variants: wasm.variants, lacksSeries: true, solve }, wasm);
  const spy = vi.spyOn(wasm, 'solve');
  await run(withSettings(GAMBLER.work, { method: 'sr-iii' }), { job: { ...JOB, solver }, only: 0 });
  const [problem, options] = spy.mock.calls[0];
  spy.mockImplementationOnce(() => Promise.reject(new Error('in WebAssembly')));
  solve.mockClear();
  const trail = { slots: Uint32Array.of(0), every: 1 };
  await expect(solver.solve(problem, { ...options, trail })).rejects.toThrow('in WebAssembly');
  expect([solve.mock.calls, solver.engine]).toEqual([[], 'wasm']);
  spy.mockRestore();
});
