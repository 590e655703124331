import type { StartThread } from '@pincer/statespace';

export const startThread: StartThread = (assignment) => {
  // Loading this takes time that a small model should not pay.
  const { Worker } = process.getBuiltinModule('node:worker_threads');
  const worker = new Worker(new URL('helper.cjs', import.meta.url), {
    workerData: assignment,
    // The flags of a program that calls `check` may not suit the helper.
    execArgv: [],
    resourceLimits: { maxYoungGenerationSizeMb: 3 },
  });
  // Exploration goes on without a helper that fails.
  worker.on('error', () => undefined).unref();
  return () => void worker.terminate();
};
