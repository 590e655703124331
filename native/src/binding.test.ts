import { once } from 'node:events';
import { stat } from 'node:fs/promises';
import { Worker } from 'node:worker_threads';
import { AUTO } from '@pincer/solver';
import { expect, test } from 'vitest';
import { Pacer } from '../../packages/solver/src/pacer.ts';
import { branch, buildProblem, optionsFor } from '../../packages/solver/src/problem.fixture.ts';
import { setUp } from '../../packages/solver/src/setup.ts';
import { findAddon, loadAddon } from './addon.ts';

const TUNING = { fuse: true, wide: true };
const PASS = { first: 0, sweepsEach: Infinity, tolerance: 0, watch: false, guess: false };
const { Kernel } = loadAddon()!;

/** It would take some 10^15 sweeps. */
async function endless() {
  const problem = buildProblem({ states: [[[branch(3, '0.999999999999999'), branch(1, '1e-15')]]] });
  return (await setUp(problem, Uint8Array.of(1, 1), optionsFor(problem, AUTO), new Pacer()))!;
}

test('more slices than libuv has threads run at once, and leave those threads to the file system', async () => {
  const setup = await endless();
  const events: string[] = [];
  const slices = Array.from({ length: 8 }, async () => {
    const kernel = new Kernel(setup, TUNING);
    kernel.begin(PASS);
    const slice = kernel.advanceInBackground(Infinity, 600);
    expect(() => kernel.begin(PASS)).toThrow('busy');
    // The slice goes on all the same.
    kernel.dispose();
    events.push((await slice).stop);
  });
  await stat('.');
  events.push('file');
  await Promise.all(slices);
  expect(events).toEqual(['file', ...Array(8).fill('time')]);
});

test('refuses to go on once an array of the problem has been transferred', async () => {
  const setup = await endless();
  const kernel = new Kernel(setup, TUNING);
  structuredClone(setup.source, { transfer: [setup.source.buffer as ArrayBuffer] });
  expect(() => kernel.advance(10, 0)).toThrow('taken away');
});

test('outlives a worker that is ended in the middle of a slice', async () => {
  const source = `
    const { workerData: { path, setup, tuning, pass }, parentPort } = require('node:worker_threads');
    const kernel = new (require(path).Kernel)(setup, tuning);
    kernel.begin(pass);
    kernel.advanceInBackground(Infinity, 100);
    parentPort.postMessage('started');`;
  const workerData = { path: findAddon(), setup: await endless(), tuning: TUNING, pass: PASS };
  const worker = new Worker(source, { eval: true, workerData });
  await once(worker, 'message');
  expect(await worker.terminate()).toBe(1);
});
