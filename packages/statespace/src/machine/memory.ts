const PAGE_BYTES = 65_536;

/**
 * The one WebAssembly memory of a thread. A memory reserves gigabytes of addresses, of which a browser has enough for
 * about a hundred, so programs take turns in this one.
 */
class ThreadMemory {
  readonly memory = new WebAssembly.Memory({ initial: 0 });
  private words = new Int32Array(0);
  private occupant?: symbol;

  /** The memory's words. They start afresh from the image, unless this program was the last to ask. */
  occupy(program: symbol, image: Int32Array): Int32Array {
    if (this.occupant === program) return this.words;
    const missing = image.byteLength - this.words.byteLength;
    if (missing > 0) {
      this.memory.grow(Math.ceil(missing / PAGE_BYTES));
      this.words = new Int32Array(this.memory.buffer);
    }
    this.words.set(image);
    this.occupant = program;
    return this.words;
  }

  evict(): void {
    this.occupant = undefined;
  }
}

let own: ThreadMemory | undefined;

export function threadMemory(): ThreadMemory {
  return (own ??= new ThreadMemory());
}

/** Whether the thread has its memory, or can get it. */
export function hasMemory(): boolean {
  try {
    return Boolean(threadMemory());
  } catch (error) {
    if (error instanceof RangeError) return false;
    throw error;
  }
}

/** Up to so many words, a loop is quicker than making a view. */
const SHORT_RUN = 48;

export function copyWords(
  source: ArrayLike<number>,
  from: number,
  target: Int32Array,
  to: number,
  count: number,
): void {
  if (count > SHORT_RUN && source instanceof Int32Array) target.set(source.subarray(from, from + count), to);
  else for (let word = 0; word < count; word++) target[to + word] = source[from + word];
}
