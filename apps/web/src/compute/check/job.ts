import type { OfferWasm } from '../engine/failover.ts';
import { solverFor } from '../engine/solvers.ts';
import { startThread } from '../engine/threads.ts';
import { Session } from './session.ts';
import type { Job } from './task.ts';

/** The address of the companion, if it is connected. */
export type Companion = string | undefined;

/** A function of the page, which a worker reaches by a message. */
export type Callback<Arguments extends unknown[]> = (...values: Arguments) => Promise<void> | void;

/** What this worker's latest run has left. */
export const session = new Session();

let job = new AbortController();

/** Starts a job: the page sends the next one only when this one has ended. */
export async function begin(companion: Companion, offer?: OfferWasm): Promise<Job> {
  job = new AbortController();
  const { signal } = job;
  return { signal, startThread, solver: await solverFor(companion, offer) };
}

export function cancelJob(): void {
  job.abort();
}
