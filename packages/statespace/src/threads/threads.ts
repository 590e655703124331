/** Starts a thread that calls `help` with a structured clone of the assignment, and gives the way to end it. */
export type StartThread = (assignment: unknown) => () => void;

export interface Threads {
  /** How many may work at once, the calling one included. */
  readonly count: number;
  readonly start: StartThread;
}
