import type { StartThread } from '@pincer/statespace';

const start: StartThread = (assignment) => {
  const worker = new Worker(new URL('./helper.worker.ts', import.meta.url), { type: 'module' });
  // Exploration goes on without a helper that fails. Left alone, its error would count as one of this worker.
  worker.addEventListener('error', (event) => event.preventDefault());
  try {
    worker.postMessage(assignment);
  } catch (error) {
    worker.terminate();
    throw error;
  }
  return () => worker.terminate();
};

/** Threads need shared memory, which a page has only if its host sends the headers that isolate it. */
export const startThread = globalThis.crossOriginIsolated ? start : undefined;

export function cores(): number {
  return globalThis.navigator?.hardwareConcurrency ?? 1;
}
