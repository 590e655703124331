import { fileURLToPath } from 'node:url';
import { Interval, Rational } from '@pincer/numeric';
import { AUTO, type Progress, type Solver } from '@pincer/solver';
import { Assembly, FRAME_BYTES, type Job } from '@pincer/solver/wire';
import { describe, expect, test, vi } from 'vitest';
import { branch, buildProblem, pointBounds } from '../../../packages/solver/src/problem.fixture.ts';
import { connect, connectRaw, expectIdle, get, native, start, until } from './companion.fixture.ts';
import type { CompanionOptions } from './companion.ts';
import { ENDLESS, framesOfJob, jobOf, ladder, walk } from './jobs.fixture.ts';

const SMALL = jobOf(walk(5));
const LARGE = jobOf(ladder(400_000));
const delayed = (cost: number) =>
  buildProblem({ states: [[[branch(3, '1/2', cost), branch(1, '1/2')]]], epochs: { count: cost + 1 } });

const solve = (solver: Solver, { problem, options }: Job, signal?: AbortSignal) =>
  solver.solve(problem, options, undefined, signal);
const allAre = (values: Float64Array, value: number) => values.subarray(3).every((entry) => entry === value);

async function connected(options: Partial<CompanionOptions> = {}) {
  const companion = await start(options);
  return { companion, remote: await connect(companion.port) };
}

describe('solving', () => {
  test('every variant gives the solution and the samples that it gives in process', async () => {
    const { remote } = await connected();
    expect(remote.variants).toEqual(native.variants);
    const run = async (solver: Solver, { problem, options }: Job) => {
      const reports: Progress[] = [];
      const solution = await solver.solve(problem, options, (progress) => reports.push(progress));
      return { solution, last: reports.at(-1)!.samples.at(-1) };
    };
    const jobs = native.variants
      .filter(({ available }) => available)
      .map((variant) => jobOf(walk(6), { variant }));
    const outcomes = await Promise.all(jobs.map((job) => run(remote, job)));
    for (const [index, job] of jobs.entries()) expect(outcomes[index]).toEqual(await run(native, job));
  });

  test('a paused problem is left as it is, and resumes in extended precision', async () => {
    const { remote } = await connected();
    const problem = walk(9);
    const variant = { method: 'sr-iii', isa: 'x87', precision: 'extended' } as const;
    const more = { variant: process.arch === 'x64' ? variant : AUTO, maxSweeps: 3 };
    const { status, bounds } = await solve(remote, jobOf(problem, more));
    expect([status, problem]).toEqual(['paused', walk(9)]);
    const next = jobOf(problem, { ...more, resume: bounds });
    expect(await solve(remote, next)).toEqual(await solve(native, next));
  });

  test('numbers too long to send give the same bounds all the same', async () => {
    const { remote } = await connected();
    const weight = Rational.of(1, 2).add(Rational.dyadic(1n, -200_000));
    const numbers = [weight, Rational.ONE.subtract(weight)].map(Interval.exactly);
    const problem = { ...buildProblem({ states: [[[branch(1, '1/3'), branch(0, '2/3')]]] }), numbers };
    const job = jobOf(problem, { goal: { kind: 'threshold', relation: '<', value: weight } });
    const solution = await solve(remote, job);
    expect(solution).toEqual(await solve(native, job));
    expect(solution.bounds.upper[3]).toBeGreaterThan(0.5);
  });

  test('a problem of many windows shares its socket', async () => {
    const { remote, companion } = await connected();
    const [large, small] = await Promise.all([solve(remote, LARGE), solve(remote, SMALL)]);
    expect(large.bounds.lower.length).toBe(400_003);
    expect(allAre(large.bounds.lower, 0.5) && allAre(large.bounds.upper, 0.5)).toBe(true);
    expect(small).toEqual(await solve(native, SMALL));
    await expectIdle(companion);
  });

  test('a bad job, or a callback that throws, fails alone', async () => {
    const { remote, companion } = await connected();
    const astray = jobOf({ ...SMALL.problem, target: SMALL.problem.target.with(1, 2 ** 31) });
    await expect(solve(remote, astray)).rejects.toMatchObject({ code: 'invalid' });
    await expect(solve(remote, jobOf({ ...SMALL.problem, ceiling: NaN }))).rejects.toMatchObject({
      code: 'invalid',
    });
    const missing = jobOf(SMALL.problem, { variant: { ...AUTO, isa: 'x87' } });
    await expect(solve(remote, missing)).rejects.toMatchObject({ code: 'unavailable' });
    const throwing = remote.solve(ENDLESS, jobOf(ENDLESS).options, () => {
      throw new Error('from the page');
    });
    await expect(throwing).rejects.toThrow('from the page');
    expect((await solve(remote, SMALL)).status).toBe('converged');
    await expectIdle(companion);
  });
});

describe('cancelling', () => {
  test('a running job keeps the bounds that it has reached', async () => {
    const { remote } = await connected();
    const cancel = new AbortController();
    const { status, bounds } = await remote.solve(
      ENDLESS,
      jobOf(ENDLESS).options,
      () => cancel.abort(),
      cancel.signal,
    );
    expect(status).toBe('cancelled');
    expect(0 < bounds.lower[3] && bounds.lower[3] <= 0.5 && 0.5 <= bounds.upper[3]).toBe(true);
  });

  test('an upload stops, and the next job goes through', async () => {
    const { remote, companion } = await connected();
    const cancel = new AbortController();
    const [large, small] = [solve(remote, LARGE, cancel.signal), solve(remote, SMALL)];
    cancel.abort();
    const { status, bounds } = await large;
    expect([status, allAre(bounds.lower, 0), allAre(bounds.upper, 1)]).toEqual(['cancelled', true, true]);
    expect((await small).status).toBe('converged');
    await expectIdle(companion);
  });

  test.each(['client', 'companion'])('jobs end when the %s closes', async (side) => {
    const { remote, companion } = await connected({ limits: { runningJobs: 1 } });
    const jobs = Promise.allSettled([solve(remote, jobOf(ENDLESS)), solve(remote, SMALL)]);
    await until(() => companion.load().heldJobs === 2);
    await (side === 'client' ? remote : companion).close();
    expect(await jobs).toMatchObject(Array(2).fill({ reason: { code: 'disconnected' } }));
    await expectIdle(companion);
  });
});

describe('limits', () => {
  test('a job gets the threads that it asks for, up to the limit, and one if it does not say', async () => {
    const spy = vi.fn(native.solve);
    const { remote } = await connected({ solver: { ...native, solve: spy }, limits: { jobThreads: 3 } });
    for (const threads of [undefined, 2, 1000]) await solve(remote, jobOf(SMALL.problem, { threads }));
    expect(spy.mock.calls.map(([, { threads }]) => threads)).toEqual([1, 2, 3]);
  });

  test('eight jobs advance at once, and files are served meanwhile', async () => {
    const { companion, remote } = await connected({ page: fileURLToPath(new URL('..', import.meta.url)) });
    const controller = new AbortController();
    const { problem, options } = jobOf(ENDLESS);
    const reporting = new Set<number>();
    const jobs = Array.from({ length: 8 }, (_, job) =>
      remote.solve(problem, options, () => reporting.add(job), controller.signal),
    );
    await until(() => reporting.size === 8);
    expect((await get(companion.port, '/package.json')).body).toContain('companion');
    expect(companion.load().runningJobs).toBe(8);
    controller.abort();
    for (const job of jobs) expect((await job).status).toBe('cancelled');
  });

  test.each([
    ['a turn', { runningJobs: 1 }],
    ['memory', { workingBytes: 2 ** 21 }],
  ])('jobs wait for %s in a bounded queue, which they can leave', async (_, limit) => {
    const { remote, companion } = await connected({ limits: { ...limit, heldJobs: 3 } });
    const [first, second] = [new AbortController(), new AbortController()];
    const running = solve(remote, jobOf(ENDLESS), first.signal);
    const leaving = solve(remote, SMALL, second.signal);
    const onDone = vi.fn();
    const waiting = solve(remote, SMALL).finally(onDone);
    await expect(solve(remote, SMALL)).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringContaining('busy'),
    });
    second.abort();
    expect(await leaving).toMatchObject({ status: 'cancelled', sweeps: 0 });
    expect(onDone).not.toHaveBeenCalled();
    first.abort();
    expect([(await running).status, (await waiting).status]).toEqual(['cancelled', 'converged']);
    await expectIdle(companion);
  });

  const manyEpochs = { ...delayed(1).epochs!, before: Array(600).fill(pointBounds([0])) };
  test.each([
    ['to send', LARGE],
    ['to solve', jobOf(delayed(2 ** 24))],
    ['to solve', jobOf(walk(2), { traced: new Uint32Array(100_000) })],
    ['256 epochs', jobOf(delayed(1), { history: 257 })],
    ['256 epochs', jobOf({ ...delayed(1), epochs: manyEpochs })],
  ])('too large a job is refused, and its socket goes on (%s)', async (words, job) => {
    const limits = { jobBytes: 2 ** 20, workingBytes: 2 ** 24, arrays: 1024 };
    const { remote, companion } = await connected({ limits });
    await expect(solve(remote, job)).rejects.toMatchObject({
      code: 'limit',
      message: expect.stringContaining(words),
    });
    expect((await solve(remote, SMALL)).status).toBe('converged');
    await expectIdle(companion);
  });

  test('an allocation that fails refuses the job', async () => {
    const { remote, companion } = await connected();
    const add = vi.spyOn(Assembly.prototype, 'add').mockImplementationOnce(() => {
      throw new RangeError('Array buffer allocation failed');
    });
    await expect(solve(remote, LARGE)).rejects.toThrow('not enough memory');
    add.mockRestore();
    expect((await solve(remote, SMALL)).status).toBe('converged');
    await expectIdle(companion);
  });

  test('announced bytes count against one cap for all connections', async () => {
    const { remote, companion } = await connected({ limits: { heldBytes: 12e6 } });
    const { socket } = await connectRaw(companion.port);
    socket.send(framesOfJob(LARGE)[0]);
    await until(() => companion.load().heldJobs === 1);
    await expect(solve(remote, LARGE)).rejects.toThrow('busy');
    socket.close();
    await expectIdle(companion);
  });
});

describe('peers that misbehave', () => {
  const [header, body] = framesOfJob(jobOf(ENDLESS));
  const announcing = (fields: object) => JSON.stringify({ ...JSON.parse(header as string), ...fields });

  test.each([
    ['no JSON', ['{'], 1002],
    ['no object', ['null'], 1002],
    ['a long header', [announcing({ head: 'x'.repeat(20_000) })], 1002],
    ['a negative size', [announcing({ bytes: -1 })], 1002],
    ['too many arrays for the size', [announcing({ arrays: 1000 })], 1002],
    ['bytes without a header', [body], 1002],
    ['more bytes than announced', [announcing({ bytes: body.length - 1 }), body], 1002],
    ['fewer bytes than announced', [announcing({ bytes: body.length + 1 }), body], 1002],
    ['a header within a body', [header, announcing({ job: 2 })], 1002],
    ['a job number in use', [header, body, header], 1002],
    ['too long a message', [header, new Uint8Array(FRAME_BYTES + 1)], 1009],
  ])('%s closes that socket alone', async (_, frames, code) => {
    const { remote, companion } = await connected();
    const { socket, closed } = await connectRaw(companion.port);
    for (const frame of frames) socket.send(frame);
    expect((await closed).code).toBe(code);
    expect((await solve(remote, SMALL)).status).toBe('converged');
    await expectIdle(companion);
  });

  test('one that stops in an upload is dropped, and an idle one is not', async () => {
    const { remote, companion } = await connected({ limits: { stallMilliseconds: 100 } });
    const { socket, closed } = await connectRaw(companion.port);
    socket.send(header);
    expect((await closed).code).toBe(1006);
    await expectIdle(companion);
    await expect(solve(remote, SMALL)).resolves.toMatchObject({ status: 'converged' });
  });

  /** An engine that reports 16 MB, 200 times. */
  function talkative() {
    const bounds = { lower: new Float64Array(2 ** 20), upper: new Float64Array(2 ** 20) };
    const state = { isDone: false };
    const talk: Solver['solve'] = async (_problem, _options, onProgress) => {
      for (let epoch = 1; epoch <= 200; epoch++) {
        onProgress!({ samples: [{ sweep: epoch, bounds }], epoch });
        await new Promise(setImmediate);
      }
      state.isDone = true;
      return { status: 'converged', bounds, sweeps: 200 };
    };
    return { state, solver: { ...native, solve: talk } };
  }

  async function deafTo(options: Partial<CompanionOptions>) {
    const companion = await start(options);
    const peer = await connectRaw(companion.port);
    peer.socket.pause();
    for (const frame of [header, body]) peer.socket.send(frame);
    return { companion, ...peer };
  }

  test('a slow one misses reports, but neither the last nor the solution', async () => {
    const { state, solver } = talkative();
    const { companion, socket, replies } = await deafTo({ solver });
    await until(() => state.isDone);
    expect(companion.load()).toMatchObject({ heldJobs: 1, runningJobs: 0 });
    socket.resume();
    await until(() => replies.at(-1)?.type === 'solution');
    expect(replies.length).toBeLessThan(10);
    expect(replies.at(-2).head.epoch).toBe(200);
    await expectIdle(companion);
  });

  test('one that never reads is dropped', async () => {
    const { state, solver } = talkative();
    const { companion, socket } = await deafTo({ solver, limits: { stallMilliseconds: 100 } });
    await until(() => state.isDone);
    await expectIdle(companion);
    socket.terminate();
  });

  test('one that pings on and on without reading is dropped long before it times out', async () => {
    const { state, solver } = talkative();
    const { companion, socket } = await deafTo({ solver });
    await until(() => state.isDone);
    for (let ping = 0; ping < 20_000; ping++) socket.ping();
    await expectIdle(companion);
    socket.terminate();
  });
});
