/** A batch is cut short after the state with which it has this many branches. */
export const MOST_BRANCHES = 4096;

/**
 * Divides the states of a breadth-first search into the batches that are expanded together. Limits are checked between
 * batches, so the division rests on the model alone; and it can be told in advance, so that threads can work ahead.
 */
export class Batches {
  /** The end of the states that lie as far from the start as the next one to be expanded. */
  levelEnd = 0;
  /** The branches so far, before any were merged. */
  branches = 0;
  /** A power of two: so many states have between a quarter and half of `MOST_BRANCHES` on average. */
  size = 1;

  /** The end of the batch that starts at a state. In the next level it holds if that many states are known. */
  endOf(state: number): number {
    const end = (state | (this.size - 1)) + 1;
    return state < this.levelEnd ? Math.min(end, this.levelEnd) : end;
  }

  /** Takes note of a batch, and of the rows that there are with it. */
  count(rows: number, branches: number): void {
    this.branches += branches;
    const fitting = (MOST_BRANCHES / 2) * (rows / this.branches);
    this.size = 1 << (31 - Math.clz32(Math.max(fitting, 1)));
  }
}
