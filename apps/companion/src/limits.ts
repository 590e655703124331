import { availableParallelism, totalmem } from 'node:os';

export interface Limits {
  readonly connections: number;
  /** Jobs that are being solved. */
  readonly runningJobs: number;
  /** The threads of one job, however many it asks for. */
  readonly jobThreads: number;
  /** Jobs from their first byte to the last of their answer, running or not. */
  readonly heldJobs: number;
  /** One job as it is sent. */
  readonly jobBytes: number;
  /** In one job or answer. Each epoch of `before` or `history` takes up to four. */
  readonly arrays: number;
  /** All held jobs as they are sent. */
  readonly heldBytes: number;
  /** Solving and answering, for all jobs together. */
  readonly workingBytes: number;
  /** How long a peer may leave an upload unfinished, or an answer unread, without any advance. */
  readonly stallMilliseconds: number;
}

const GIB = 2 ** 30;
const MEMORY = Math.min(totalmem(), process.constrainedMemory() || Infinity);

export const LIMITS: Limits = {
  connections: 64,
  runningJobs: 8,
  jobThreads: availableParallelism(),
  heldJobs: 256,
  jobBytes: GIB,
  arrays: 2 ** 17,
  heldBytes: Math.min(2 * GIB, MEMORY / 4),
  workingBytes: Math.min(8 * GIB, MEMORY / 2),
  stallMilliseconds: 60_000,
};
