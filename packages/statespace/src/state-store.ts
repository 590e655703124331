import { discard, withReserve } from './growth.ts';

const FIRST_BITS = 9;
const MAX_LOAD = 0.6;
/** So many states are looked up together. The homes of more would not stay in the cache. */
const AT_ONCE = 256;

/** Numbers distinct packed states in the order in which they arrive. */
export class StateStore {
  count = 0;
  /** `width` words for each state. */
  words: Int32Array = new Int32Array(1024);
  /**
   * Pairs of a hash and a state's number + 1. A state's home is the slot that the top `bits` of its hash name, and it
   * lies in the first one from there that was free. Nothing wraps round: there is room for all states past the last home.
   */
  private slots: Int32Array = new Int32Array(4 << FIRST_BITS);
  private bits = FIRST_BITS;
  private readonly hashes = new Int32Array(AT_ONCE);
  /** Keeps the early loads from being optimised away. */
  private touched = 0;

  constructor(readonly width: number) {}

  /** Writes the number of each of the first `count` states of `source` to `numbers` from `at` on, adding the new ones. */
  addAll(source: Int32Array, count: number, numbers: Int32Array, at = 0): void {
    const { width, hashes } = this;
    this.words = withReserve(this.words, this.count * width, (this.count + count) * width);
    for (let done = 0; done < count; done += AT_ONCE) {
      const some = Math.min(count - done, AT_ONCE);
      while (this.count + some > MAX_LOAD * (1 << this.bits)) this.grow();
      hashAll(source, done * width, width, some, hashes);
      this.touched |= touch(this.slots, 32 - this.bits, hashes, some);
      this.probe(source, done * width, some, numbers, at + done);
    }
  }

  clear(): void {
    this.slots.fill(0, 0, this.end());
    this.count = 0;
  }

  /** Frees the table. No state can be added after this. */
  close(): void {
    discard(this.slots);
    this.slots = new Int32Array(0);
  }

  private probe(source: Int32Array, offset: number, count: number, numbers: Int32Array, at: number): void {
    const { slots, hashes, words, width } = this;
    const shift = 32 - this.bits;
    let states = this.count;
    for (let index = 0, from = offset; index < count; index++, from = (from + width) | 0) {
      const hash = hashes[index];
      for (let slot = (hash >>> shift) << 1; ; slot = (slot + 2) | 0) {
        let state = (slots[slot + 1] - 1) | 0;
        if (state < 0) {
          state = states++;
          slots[slot] = hash;
          slots[slot + 1] = states;
          const to = Math.imul(state, width);
          for (let word = 0; word < width; word++) words[to + word] = source[from + word];
        } else {
          if (slots[slot] !== hash) continue;
          // The hash and the other words determine the first.
          const to = Math.imul(state, width);
          let word = 1;
          while (word < width && words[to + word] === source[from + word]) word++;
          if (word < width) continue;
        }
        numbers[at + index] = state;
        break;
      }
    }
    this.count = states;
  }

  /** Where the slots in use end. */
  private end(): number {
    let end = 2 * 2 ** this.bits;
    while (this.slots[end + 1] !== 0) end += 2;
    return end;
  }

  /** Doubles the table where it is. Homes double, so going down from the top, a state moves to where all have moved. */
  private grow(): void {
    const end = this.end();
    const size = 2 * 2 ** ++this.bits;
    const slots = withReserve(this.slots, end, 2 * size);
    if (slots !== this.slots) discard(this.slots);
    this.slots = slots;
    // A fresh page that is read before it is written faults twice.
    slots.fill(0, end, size);
    const shift = 32 - this.bits;
    const early: number[] = [];
    for (let slot = end - 2; slot >= 0; slot -= 2) {
      const number = slots[slot + 1];
      if (number === 0) continue;
      const hash = slots[slot];
      slots[slot + 1] = 0;
      if ((hash >>> shift) << 1 >= slot) place(slots, shift, hash, number);
      else early.push(hash, number);
    }
    for (let index = 0; index < early.length; index += 2) place(slots, shift, early[index], early[index + 1]);
  }
}

/** Every step can be undone, so states that differ in their first word alone have different hashes. */
function hashAll(source: Int32Array, offset: number, width: number, count: number, hashes: Int32Array): void {
  for (let index = 0, word = offset; index < count; index++) {
    let hash = Math.imul(source[word++], 0x9e3779b1);
    for (let left = width; left > 1; left--)
      hash = Math.imul(hash ^ (hash >>> 15) ^ source[word++], 0x2c1b3c6d);
    hashes[index] = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  }
}

/** Loading every home and the slots just after it first, in a loop without dependencies, lets the cache misses overlap. */
function touch(slots: Int32Array, shift: number, hashes: Int32Array, count: number): number {
  let touched = 0;
  for (let index = 0; index < count; index++) {
    const home = (hashes[index] >>> shift) << 1;
    touched |= slots[home] | slots[(home + 7) | 0];
  }
  return touched & 1;
}

function place(slots: Int32Array, shift: number, hash: number, number: number): void {
  let slot = (hash >>> shift) << 1;
  while (slots[slot + 1] !== 0) slot += 2;
  slots[slot] = hash;
  slots[slot + 1] = number;
}
