import { fileURLToPath } from 'node:url';
import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';

/** A thread that serves one assignment after another, so that a test need not wait for each start. */
const [{ text: PROGRAM }] = buildSync({
  stdin: {
    contents: `import { parentPort } from 'node:worker_threads';
      import { help } from './helper.ts';
      parentPort.on('message', ({ assignment, progress }) => {
        Atomics.add(progress, 0, 1);
        help(assignment);
        Atomics.add(progress, 1, 1);
      });`,
    resolveDir: fileURLToPath(new URL('.', import.meta.url)),
  },
  bundle: true,
  platform: 'node',
  write: false,
}).outputFiles;

export class Pool {
  readonly workers;
  /** The assignments that the threads have begun, and those that they have ended. */
  readonly progress = new Int32Array(new SharedArrayBuffer(8));
  started = 0;
  stopped = 0;

  constructor(size) {
    this.workers = Array.from({ length: size }, () => new Worker(PROGRAM, { eval: true }));
  }

  readonly start = (assignment) => {
    this.started++;
    this.workers[assignment.helper].postMessage({ assignment, progress: this.progress });
    while (Atomics.load(this.progress, 0) < this.started)
      Atomics.wait(this.progress, 0, this.started - 1, 0.2);
    return () => void this.stopped++;
  };

  close() {
    return Promise.all(this.workers.map((worker) => worker.terminate()));
  }
}
