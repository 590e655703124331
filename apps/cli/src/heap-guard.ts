import { statSync } from 'node:fs';
import { setFlagsFromString } from 'node:v8';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { HeapFull } from '@pincer/checker';
import { InputError, startOf } from '@pincer/language';
import { heapLimit } from './memory.ts';

/** What reading and compiling may take of the heap: for any model, as formulas expand, and for each byte of it. */
const HEAP_BYTES = { fixed: 2 ** 30, aByte: 400 };

const LONG_FILE_BYTES = 2_000_000;

interface Terminal {
  readonly isTTY: boolean;
  readonly columns: number;
}

// A worker's standard error leads to that of the process, but does not know whether that is a terminal.
if (!isMainThread) Object.assign(process.stderr, workerData as Terminal);

function sizeOf(file: string): number {
  try {
    return statSync(file).size;
  } catch {
    // Reading it will say why.
    return 0;
  }
}

/**
 * V8 lets its heap grow to four times what is in use before it collects. A long text fills it with objects that
 * last, so there that would be most of the memory.
 */
export function collectEarlyIfLong(file: string): void {
  if (sizeOf(file) > LONG_FILE_BYTES) setFlagsFromString('--heap-growing-percent=15');
}

/**
 * A full heap kills the process, but only ends a worker thread. Checking watches the heap itself; reading and
 * compiling cannot, so they need a worker if these files might fill it. Otherwise its start-up is saved.
 */
export function needsGuard(files: readonly string[]): boolean {
  const bytes = files.reduce((sum, file) => sum + sizeOf(file), 0);
  return isMainThread && HEAP_BYTES.fixed + HEAP_BYTES.aByte * bytes > heapLimit();
}

/** Runs the same command again in a worker, and gives its exit code. A full heap is an error of `model`. */
export function runGuarded(script: URL, model: string): Promise<number> {
  const { isTTY, columns } = process.stderr;
  const worker = new Worker(script, { argv: process.argv.slice(2), workerData: { isTTY, columns } });
  process.once('SIGINT', () => worker.postMessage('interrupt'));
  return new Promise((resolve, reject) => {
    worker.on('exit', resolve);
    worker.on('error', (error: NodeJS.ErrnoException) => {
      const isFull = error.code === 'ERR_WORKER_OUT_OF_MEMORY';
      reject(isFull ? InputError.of('limit', new HeapFull(heapLimit()).message, startOf(model)) : error);
    });
  });
}

/** Aborts on the first Ctrl-C, in a guarded run too. A second one finds no listener and ends the process at once. */
export function interruption(): AbortSignal {
  const cancel = new AbortController();
  if (parentPort) {
    parentPort.once('message', () => cancel.abort());
    parentPort.unref();
  } else {
    process.once('SIGINT', () => cancel.abort());
  }
  return cancel.signal;
}
