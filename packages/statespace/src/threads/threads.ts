/** Starts a thread that calls `help` with a structured clone of the assignment, and gives the way to end it. */
export type StartThread = (assignment: unknown) => () => void;

export interface Threads {
  /** How many may work at once, the calling one included. */
  readonly count: number;
  readonly start: StartThread;
  /** Threads start once so many branches have been found. By default that depends on the size of the model's text. */
  readonly afterBranches?: number;
}
