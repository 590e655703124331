import { afterEach, expect, test, vi } from 'vitest';
import { branch, buildProblem, optionsFor, pointBounds } from '../problem.fixture.ts';
import { AUTO } from '../variants.ts';
import { connectCompanion, type ConnectOptions } from './client.ts';
import { encodeSolution } from './codec.ts';
import { framesOf, type Frame } from './frames.ts';
import { WIRE_VERSION } from './headers.ts';

const problem = buildProblem({ states: [[[branch(1, '1/2'), branch(0, '1/2')]]] });
const options = optionsFor(problem, AUTO);
const HELLO = { type: 'hello', version: WIRE_VERSION, solver: { engine: 'native', variants: [] } };
const UNSTARTED = {
  status: 'cancelled',
  sweeps: 0,
  bounds: { lower: Float64Array.of(0, 1, 1, 0), upper: Float64Array.of(0, 1, 1, 1) },
};

/** A socket whose other end the test plays. */
class ScriptedSocket extends EventTarget {
  static last: ScriptedSocket;
  binaryType = 'blob';
  send = vi.fn();
  close = vi.fn(() => this.dispatchEvent(new Event('close')));

  constructor() {
    super();
    ScriptedSocket.last = this;
  }

  deliver(frame: Frame): void {
    const data = typeof frame === 'string' ? frame : frame.slice().buffer;
    this.dispatchEvent(new MessageEvent('message', { data }));
  }
}

function dial(hello?: object, more: ConnectOptions = {}) {
  const connecting = connectCompanion('ws://scripted/solve', { WebSocket: ScriptedSocket as any, ...more });
  if (hello) ScriptedSocket.last.deliver(JSON.stringify(hello));
  return connecting;
}

afterEach(() => void vi.useRealTimers());

test.each([
  [WIRE_VERSION - 1, /the companion is older.*update Pincer/],
  [WIRE_VERSION + 1, /this page is older.*reload/],
])('a companion of version %i is refused with advice', async (version, advice) => {
  const refusal = { code: 'unavailable', message: expect.stringMatching(advice) };
  await expect(dial({ type: 'hello', version, solver: 'of another form' })).rejects.toMatchObject(refusal);
  expect(ScriptedSocket.last.close).toHaveBeenCalled();
});

test('a companion that knows no trails or series is sent none', async () => {
  const solver = await dial(HELLO);
  const epochs = { count: 1, cost: new Uint32Array(2), before: [pointBounds([0])] };
  const series = { weights: pointBounds([]), rest: 0 };
  const refusal = { code: 'unavailable', message: expect.stringMatching(/update Pincer/) };
  const trail = { slots: options.watched, every: 1 };
  await expect(solver.solve({ ...problem, epochs }, { ...options, trail })).rejects.toMatchObject(refusal);
  await expect(solver.solve({ ...problem, epochs: { ...epochs, series } }, options)).rejects.toMatchObject(
    refusal,
  );
  expect([solver.lacksSeries, ScriptedSocket.last.send.mock.calls]).toEqual([true, []]);
});

test('a server that is no companion is refused', async () => {
  await expect(dial({ welcome: true })).rejects.toMatchObject({ code: 'disconnected' });
});

test('the signal gives up connecting, and does nothing later', async () => {
  const [early, late] = [new AbortController(), new AbortController()];
  const connecting = dial(undefined, { signal: early.signal });
  early.abort();
  await expect(connecting).rejects.toBe(early.signal.reason);
  expect(ScriptedSocket.last.close).toHaveBeenCalled();
  await dial(HELLO, { signal: late.signal });
  late.abort();
  expect(ScriptedSocket.last.close).not.toHaveBeenCalled();
});

test('a lost connection rejects running and later jobs, but not a cancelled one', async () => {
  const onClose = vi.fn();
  const solver = await dial(HELLO, { onClose });
  const cancel = new AbortController();
  const running = solver.solve(problem, options);
  const cancelled = solver.solve(problem, options, undefined, cancel.signal);
  cancel.abort();
  ScriptedSocket.last.close();
  await expect(running).rejects.toMatchObject({ code: 'disconnected' });
  await expect(solver.solve(problem, options)).rejects.toMatchObject({ code: 'disconnected' });
  expect(await cancelled).toEqual(UNSTARTED);
  expect(onClose).toHaveBeenCalledOnce();
});

test('close() rejects running jobs, and is no loss', async () => {
  const onClose = vi.fn();
  const solver = await dial(HELLO, { onClose });
  const running = solver.solve(problem, options);
  solver.close();
  await expect(running).rejects.toMatchObject({ code: 'disconnected' });
  expect(onClose).not.toHaveBeenCalled();
});

test('a cancel that a silent companion ignores still resolves', async () => {
  vi.useFakeTimers();
  const cancel = new AbortController();
  const running = (await dial(HELLO)).solve(problem, options, undefined, cancel.signal);
  cancel.abort();
  vi.runAllTimers();
  expect(await running).toEqual(UNSTARTED);
});

test('a job that is cancelled beforehand keeps what it resumes from, and is not sent', async () => {
  const resume = pointBounds([0.5]);
  const solver = await dial(HELLO);
  const { bounds } = await solver.solve(problem, { ...options, resume }, undefined, AbortSignal.abort());
  expect(bounds).toEqual(resume);
  expect(ScriptedSocket.last.send).not.toHaveBeenCalled();
});

test('a solution of the wrong size is not passed on', async () => {
  const running = (await dial(HELLO)).solve(problem, options);
  const solution = encodeSolution({ status: 'converged', sweeps: 1, bounds: pointBounds([]) });
  for (const frame of framesOf({ type: 'solution', job: 1 }, solution)) ScriptedSocket.last.deliver(frame);
  await expect(running).rejects.toThrow('wrong number of slots');
});
