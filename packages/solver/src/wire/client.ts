import { SolverError, type Solver } from '../solver.ts';
import type { Frame } from './frames.ts';
import { readReply, readVersion, WIRE_VERSION, WireError } from './headers.ts';
import { RemoteJobs } from './remote-jobs.ts';

/** What the WebSocket of a browser and that of `ws` have in common. */
interface Socket {
  binaryType: string;
  send(frame: Frame): void;
  close(): void;
  addEventListener(type: 'message', listener: (event: { data: unknown }) => void): void;
  addEventListener(type: 'close' | 'error', listener: () => void): void;
}

type SocketClass = new (url: string) => Socket;

export interface ConnectOptions {
  /** Gives up connecting, and rejects with the signal's reason. It has no effect afterwards. */
  readonly signal?: AbortSignal;
  /** Called once if the connection is lost, but not after `close()`. */
  readonly onClose?: () => void;
  /** In place of the global one. It must send an `Origin` that the companion allows. */
  readonly WebSocket?: SocketClass;
}

export interface RemoteSolver extends Solver {
  /** Unfinished jobs reject as `disconnected`. */
  close(): void;
}

function readHello(data: unknown): Omit<Solver, 'solve'> {
  const text = typeof data === 'string' ? data : '';
  const version = readVersion(text);
  const versions = `(wire format ${version} against ${WIRE_VERSION})`;
  if (version !== WIRE_VERSION) {
    throw new SolverError(
      'unavailable',
      version < WIRE_VERSION
        ? `the companion is older than this page ${versions}: update Pincer and start it again`
        : `this page is older than the companion ${versions}: reload it, or open the page that the companion serves`,
    );
  }
  const hello = readReply(text);
  if (hello.type !== 'hello') throw new WireError('there is no greeting');
  if ('missing' in hello.solver) throw new SolverError('unavailable', hello.solver.missing);
  const { hasSeries, ...solver } = hello.solver;
  return hasSeries ? solver : { ...solver, lacksSeries: true };
}

function refusingSeries(solve: Solver['solve']): Solver['solve'] {
  const fault = 'the companion is too old for this property: update Pincer and start it again';
  return (problem, options, ...rest) =>
    (problem.epochs?.series ?? options.trail)
      ? Promise.reject(new SolverError('unavailable', fault))
      : solve(problem, options, ...rest);
}

function openSocket(url: string, given?: SocketClass): Socket {
  const Class = given ?? (globalThis as { WebSocket?: SocketClass }).WebSocket;
  if (!Class) throw new SolverError('unavailable', 'there is no WebSocket here to reach a companion with');
  try {
    return new Class(url);
  } catch (error) {
    throw new SolverError('disconnected', `cannot connect to ${url}: ${(error as Error).message}`);
  }
}

/**
 * Connects to `ws://HOST:PORT/solve`. Rejects as `disconnected` if no companion lets it in, and as `unavailable`
 * if the companion has another version or no engine.
 */
export function connectCompanion(url: string, options: ConnectOptions = {}): Promise<RemoteSolver> {
  const { signal, onClose } = options;
  return new Promise((resolve, reject) => {
    signal?.throwIfAborted();
    const socket = openSocket(url, options.WebSocket);
    socket.binaryType = 'arraybuffer';
    let jobs: RemoteJobs | undefined;
    let isOver = false;

    const end = (error: Error, isLoss = true): void => {
      if (isOver) return;
      isOver = true;
      signal?.removeEventListener('abort', giveUp);
      socket.close();
      reject(error);
      jobs?.fail(error);
      if (jobs && isLoss) onClose?.();
    };
    const giveUp = (): void => end(signal?.reason as Error);
    const lose = (): void => {
      const fault = jobs
        ? 'the connection to the companion was lost'
        : `no companion at ${url} lets this page connect`;
      end(new SolverError('disconnected', fault));
    };
    const greet = (data: unknown): void => {
      const solver = readHello(data);
      signal?.removeEventListener('abort', giveUp);
      jobs = new RemoteJobs((frame) => socket.send(frame));
      const close = () => end(new SolverError('disconnected', 'the connection was closed'), false);
      resolve({ ...solver, solve: solver.lacksSeries ? refusingSeries(jobs.solve) : jobs.solve, close });
    };

    signal?.addEventListener('abort', giveUp);
    socket.addEventListener('error', lose);
    socket.addEventListener('close', lose);
    socket.addEventListener('message', ({ data }) => {
      if (isOver) return;
      try {
        if (!jobs) greet(data);
        else jobs.receive(typeof data === 'string' ? data : new Uint8Array(data as ArrayBuffer));
      } catch (error) {
        const fault = `the answer from ${url} cannot be read: ${(error as Error).message}`;
        end(error instanceof SolverError ? error : new SolverError('disconnected', fault));
      }
    });
  });
}
