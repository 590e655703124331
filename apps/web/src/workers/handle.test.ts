import { expose } from 'comlink';
import { afterEach, expect, test, vi } from 'vitest';
import { JobWorker, WorkerStopped } from './handle.ts';

afterEach(() => void vi.useRealTimers());

/** A worker whose long job ends when it is cancelled, unless it is deaf. */
function workerThat(isDeaf: boolean) {
  const started = vi.fn();
  const terminate = vi.fn();
  let end = (): void => undefined;
  const api = {
    cancel: () => void (isDeaf || end()),
    long: () => new Promise((resolve) => started((end = () => resolve('bounds so far')))),
    short: () => 'answer',
  };
  const worker = new JobWorker<typeof api>(() => {
    const { port1, port2 } = new MessageChannel();
    expose(api, port1);
    return Object.assign(port2, { terminate: () => terminate(port1.close()) }) as unknown as Worker;
  });
  return { worker, started, terminate };
}

test('a cancelled job returns what it has, and one cancelled in the queue never starts', async () => {
  const { worker, started, terminate } = workerThat(false);
  const controller = new AbortController();
  const jobs = [0, 1].map(() => worker.job(controller.signal, (api) => api.long()));
  await vi.waitUntil(() => started.mock.calls.length > 0, 60_000);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  controller.abort();
  expect(await jobs[0]).toBe('bounds so far');
  await expect(jobs[1]).rejects.toThrow(WorkerStopped);
  vi.runAllTimers();
  expect(started).toHaveBeenCalledTimes(1);
  expect(terminate).not.toHaveBeenCalled();
});

test('a worker that ignores a cancel is terminated, and the next job gets a new one', async () => {
  const { worker, started, terminate } = workerThat(true);
  const controller = new AbortController();
  const stuck = worker.job(controller.signal, (api) => api.long());
  const next = worker.job(new AbortController().signal, (api) => api.short());
  await vi.waitUntil(() => started.mock.calls.length > 0, 60_000);
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  controller.abort();
  vi.runAllTimers();
  await expect(stuck).rejects.toThrow(WorkerStopped);
  expect(terminate).toHaveBeenCalledTimes(1);
  expect(await next).toBe('answer');
});

/** A worker whose job reports once and then waits, until the test makes something happen. */
async function waitingJob() {
  const { port1, port2 } = new MessageChannel();
  let inside: { report: (text: string) => Promise<void>; fail: (error: Error) => void } | undefined;
  const api = {
    cancel: () => undefined,
    run: (report: (text: string) => Promise<void>) => new Promise((_, fail) => (inside = { report, fail })),
  };
  expose(api, port1);
  const worker = new JobWorker<typeof api>(
    () => Object.assign(port2, { terminate: () => port1.close() }) as unknown as Worker,
  );
  const reports: string[] = [];
  const job = worker.job(new AbortController().signal, (remote, relay) =>
    remote.run(relay(async (text: string) => void reports.push(text))),
  );
  const { report, fail } = await vi.waitUntil(() => inside, 60_000);
  await report('first');
  return { job, reports, report, fail, endpoint: port2 };
}

test.each([
  ['Uncaught RangeError: Invalid array length', 'RangeError: Invalid array length'],
  [undefined, 'a worker failed to load; try again, or reload the page'],
])('the error %s of a worker ends its call as %s', async (message, shown) => {
  const { job, endpoint } = await waitingJob();
  endpoint.dispatchEvent(Object.assign(new Event('error'), { message }));
  await expect(job).rejects.toThrow(new Error(shown));
});

test('a reply that cannot be read ends its call', async () => {
  const { job, endpoint } = await waitingJob();
  endpoint.dispatchEvent(new Event('messageerror'));
  await expect(job).rejects.toThrow(/could not be read/);
});

test('a report that cannot be read ends its call', async () => {
  const listen = vi.spyOn(MessagePort.prototype, 'addEventListener');
  const { job, endpoint } = await waitingJob();
  const ports = listen.mock.contexts.filter(
    (port, at) => listen.mock.calls[at][0] === 'messageerror' && port !== endpoint,
  );
  listen.mockRestore();
  (ports[0] as MessagePort).dispatchEvent(new Event('messageerror'));
  await expect(job).rejects.toThrow(/could not be read/);
});

test('no report arrives after the error of its call', async () => {
  const { job, reports, report, fail } = await waitingJob();
  fail(new Error('its own message'));
  await expect(job).rejects.toThrow('its own message');
  void report('late');
  // A whole other job takes more turns of the event loop than that report would.
  await waitingJob();
  expect(reports).toEqual(['first']);
});
