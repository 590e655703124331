/** Long work, which yields every millisecond or so: whoever drives it can then let a cancel through. */
export type Steps<T> = Generator<void, T>;

/** How many states, choices or branches are dealt with between two yields. */
export const BLOCK = 1 << 14;

/** Covers 0 up to `count` in blocks. The hot loop is a plain function, which runs faster than a generator. */
export function* forwards(count: number, work: (from: number, to: number) => void): Steps<void> {
  for (let from = 0; from < count; from += BLOCK) {
    work(from, Math.min(from + BLOCK, count));
    yield;
  }
}

/** Like `forwards`, from the last block to the first. */
export function backwards(count: number, work: (from: number, to: number) => void): Steps<void> {
  return forwards(count, (from, to) => work(count - to, count - from));
}

/** Covers a queue in blocks, while the work on it may lengthen it. */
export function* throughQueue(length: () => number, work: (from: number, to: number) => void): Steps<void> {
  for (let head = 0, done = 0; head < length();) {
    const to = Math.min(head + BLOCK, length());
    work(head, to);
    head = to;
    if (head - done < BLOCK) continue;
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
