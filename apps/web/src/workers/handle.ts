import { wrap, type Remote } from 'comlink';
import { Relays, type Relay } from './relay.ts';

/** How long a cancelled job may take to stop by itself before its worker is terminated. */
const GRACE_MILLISECONDS = 4000;

const UNREADABLE = 'the reply of a worker could not be read, perhaps for lack of memory';

/** The worker was terminated, and with it whatever it held. */
export class WorkerStopped extends Error {}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** A call. Its callbacks go through `relay`, and are not called once it has failed. */
type Use<Api, T> = (api: Remote<Api>, relay: Relay) => Promise<T>;

interface Started<Api> {
  readonly worker: Worker;
  readonly api: Remote<Api>;
  /** Rejects each call that is under way: comlink would leave them pending for ever. */
  readonly pending: Set<(error: Error) => void>;
}

/** A worker that starts on first use, and again after it was terminated. */
export class WorkerHandle<Api> {
  private started?: Started<Api>;

  constructor(private readonly spawn: () => Worker) {}

  call<T>(use: Use<Api, T>): Promise<T> {
    const { api, pending } = (this.started ??= this.start());
    const relays = new Relays(() => this.stop(new Error(UNREADABLE)));
    return new Promise((resolve, reject) => {
      const fail = (error: Error): void => {
        relays.close();
        reject(error);
      };
      pending.add(fail);
      void use(api, relays.open)
        .then(resolve, fail)
        .finally(() => pending.delete(fail));
    });
  }

  protected stop(error: Error): void {
    this.started?.worker.terminate();
    this.started?.pending.forEach((reject) => reject(error));
    this.started = undefined;
  }

  private start(): Started<Api> {
    const worker = this.spawn();
    const stop = (message: string): void => {
      if (this.started?.worker === worker) this.stop(new Error(message));
    };
    // A script that could not be fetched gives a bare event.
    worker.addEventListener('error', ({ message }: Partial<ErrorEvent>) =>
      stop(
        message?.replace(/^Uncaught (Error: )?/, '') ||
          'a worker failed to load; try again, or reload the page',
      ),
    );
    // Nothing says which call such a reply was for, so all of them end.
    worker.addEventListener('messageerror', () => stop(UNREADABLE));
    return { worker, api: wrap<Api>(worker), pending: new Set() };
  }
}

interface Cancellable {
  cancel(): void;
}

/** A worker that does one long job at a time, and can always be made to stop. */
export class JobWorker<Api extends Cancellable> extends WorkerHandle<Api> {
  private queue: Promise<unknown> = Promise.resolve();

  /** Runs after the earlier jobs. It rejects with `WorkerStopped` if it never began or had to be terminated. */
  job<T>(signal: AbortSignal, use: Use<Api, T>): Promise<T> {
    const result = this.queue.then(() => this.runNow(signal, use));
    this.queue = result.catch(() => undefined);
    return result;
  }

  private async runNow<T>(signal: AbortSignal, use: Use<Api, T>): Promise<T> {
    const stopped = new WorkerStopped('the run was cancelled');
    if (signal.aborted) throw stopped;
    let lastResort: ReturnType<typeof setTimeout> | undefined;
    const cancel = (): void => {
      this.call((api) => (api as Remote<Cancellable>).cancel()).catch(() => undefined);
      lastResort = setTimeout(() => this.stop(stopped), GRACE_MILLISECONDS);
    };
    signal.addEventListener('abort', cancel);
    try {
      return await this.call(use);
    } finally {
      signal.removeEventListener('abort', cancel);
      clearTimeout(lastResort);
    }
  }
}
