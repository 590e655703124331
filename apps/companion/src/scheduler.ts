import { SolverError, type Progress, type Solution, type Solver } from '@pincer/solver';
import { decodeJob, footprintOf, parcelFootprint, type Parcel } from '@pincer/solver/wire';
import type { Limits } from './limits.ts';
import { Pool } from './pool.ts';

/** A job's claim on the companion, from its first byte to the last of its answer. */
export interface Ticket {
  /** Waits for its turn. Undefined if it is cancelled before it starts. */
  solve(
    parcel: Parcel<ArrayBuffer>,
    onProgress: (progress: Progress) => void,
    signal: AbortSignal,
  ): Promise<Solution | undefined>;
  /** Exactly once, and not during `solve`. */
  release(): void;
}

export interface Load {
  readonly heldJobs: number;
  readonly runningJobs: number;
  readonly bytes: number;
}

function checkSize(verb: string, bytes: number, limit: number): void {
  if (bytes <= limit) return;
  const [needed, allowed] = [Math.ceil(bytes / 2 ** 20), Math.floor(limit / 2 ** 20)];
  throw new SolverError(
    'limit',
    `the problem takes ${needed} MiB to ${verb}, and the companion allows ${allowed} MiB`,
  );
}

/** However short they are, very many arrays would keep the event loop busy. */
function checkArrays(arrays: number, limit: number): void {
  if (arrays <= limit) return;
  throw new SolverError(
    'limit',
    `the problem keeps more than the ${limit / 4} epochs that the companion allows`,
  );
}

/** Shares the engine and the memory among the jobs of all connections. */
export class Scheduler {
  private heldJobs = 0;
  private readonly held: Pool;
  private readonly running: Pool;
  /** Apart from `held`, so that waiting jobs cannot keep from running jobs the memory to finish. */
  private readonly working: Pool;

  constructor(
    private readonly solver: Solver,
    private readonly limits: Limits,
  ) {
    this.held = new Pool(limits.heldBytes);
    this.running = new Pool(limits.runningJobs);
    this.working = new Pool(limits.workingBytes);
  }

  get load(): Load {
    const bytes = this.held.used + this.working.used;
    return { heldJobs: this.heldJobs, runningJobs: this.running.used, bytes };
  }

  /** Throws a `SolverError` if there is no room for a job of this size. */
  admit(announced: { arrays: number; bytes: number }): Ticket {
    const { limits } = this;
    const bytes = parcelFootprint(announced);
    checkArrays(announced.arrays, limits.arrays);
    checkSize('send', bytes, Math.min(limits.jobBytes, limits.heldBytes));
    if (this.heldJobs >= limits.heldJobs || !this.held.tryTake(bytes))
      throw new SolverError('limit', 'the companion is busy with other jobs; try again when they are done');
    this.heldJobs++;
    let working = 0;

    const solve: Ticket['solve'] = async (parcel, onProgress, signal) => {
      if (!(await this.running.take(1, signal))) return undefined;
      try {
        const job = await decodeJob(parcel, signal);
        if (!job) return undefined;
        checkArrays(4 * (job.options.history ?? 0), limits.arrays);
        const footprint = footprintOf(job);
        checkSize('solve', footprint, limits.workingBytes);
        if (!(await this.working.take(footprint, signal))) return undefined;
        working = footprint;
        // A `Solver` validates the problem before its kernel sees any of it.
        return await this.solver.solve(
          job.problem,
          { ...job.options, threads: Math.min(job.options.threads ?? 1, limits.jobThreads) },
          job.progress ? onProgress : undefined,
          signal,
        );
      } finally {
        this.running.give(1);
      }
    };
    const release = (): void => {
      this.heldJobs--;
      this.held.give(bytes);
      this.working.give(working);
    };
    return { solve, release };
  }
}
