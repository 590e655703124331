/** Long work, which yields every millisecond or so: whoever drives it can then let a cancel through. */
export type Steps<T> = Generator<void, T>;

/**
 * How many states, choices or branches one call of a hot loop deals with. In a much longer first call, V8 would compile
 * the loop before it has seen what follows it, and then fall back to the interpreter at the end of every call.
 */
export const BLOCK = 256;
const BETWEEN_YIELDS = 1 << 14;

const DONE = { done: true, value: undefined } as const;
const NO_STEPS: IterableIterator<void> = { next: () => DONE, [Symbol.iterator]: () => NO_STEPS };

/** Spaces out the yields of some work, which may come in many small pieces. */
export class Pace {
  private sinceYield = 0;

  /** Counts work, and says whether to yield. */
  isDue(work: number): boolean {
    if ((this.sinceYield += work) < BETWEEN_YIELDS) return false;
    this.sinceYield = 0;
    return true;
  }

  /**
   * Covers a range in blocks, for `yield*`. The hot loop is best a plain function with its arrays in local
   * variables, which runs twice as fast as a closure. A single block is done at once, without a generator.
   */
  cover(from: number, to: number, work: (from: number, to: number) => void): Iterable<void> {
    if (to - from > BLOCK || this.sinceYield >= BETWEEN_YIELDS) return this.inBlocks(from, to, work);
    work(from, to);
    this.sinceYield += to - from;
    return NO_STEPS;
  }

  *inBlocks(from: number, to: number, work: (from: number, to: number) => void): Steps<void> {
    for (let start = from; start < to; start += BLOCK) {
      const end = Math.min(start + BLOCK, to);
      work(start, end);
      if (this.isDue(end - start)) yield;
    }
  }
}

/** Covers 0 up to `count` in blocks. */
export function forwards(count: number, work: (from: number, to: number) => void): Steps<void> {
  return new Pace().inBlocks(0, count, work);
}

/** Covers a queue in blocks, while the work on it may lengthen it. */
export function* throughQueue(length: () => number, work: (from: number, to: number) => void): Steps<void> {
  for (let head = 0, done = 0; head < length();) {
    const to = Math.min(head + BLOCK, length());
    work(head, to);
    head = to;
    if (head - done < BETWEEN_YIELDS) continue;
    done = head;
    yield;
  }
}

/** Does the work in one piece. */
export function finish<T>(steps: Generator<unknown, T>): T {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}
