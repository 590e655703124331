import { withReserve } from '../growth.ts';
import type { Field, Layout } from '../layout.ts';
import type { Symmetry } from './representatives.ts';

const STATES_BETWEEN_YIELDS = 1 << 14;

/** Packed states, with a number for each. */
export interface Tagged {
  readonly count: number;
  readonly words: Int32Array;
  readonly tags: Int32Array;
}

/** The states that arise when the blocks of a symmetry change places. That is much faster than a search for them. */
export class Orbits {
  private readonly width: number;
  private readonly blocks: readonly (readonly Field[])[];
  /** For each place, the block that goes there. Of equal blocks it is always the first. */
  private readonly order: Int32Array;
  /** The words of the state at hand without its blocks, and then those of each block alone in each place. */
  private readonly parts: Int32Array;
  /** The one whose orbit is at hand. */
  private state = 0;

  constructor(layout: Layout, { blocks }: Symmetry) {
    this.width = layout.stateWords;
    this.blocks = blocks.map((block) => block.map((variable) => layout.field(variable)));
    this.order = new Int32Array(blocks.length);
    this.parts = new Int32Array((1 + blocks.length ** 2) * this.width);
  }

  /** Whether each of the first states has only equal blocks. */
  fix(words: Int32Array, count: number): boolean {
    for (let state = 0; state < count; state++) {
      this.takeApart(words, state * this.width);
      if (this.order.some((block) => block > 0)) return false;
    }
    return true;
  }

  /** In place of each state, whose blocks must be sorted, its whole orbit with its tag. It yields their number so far. */
  *of(sorted: Tagged): Generator<number, Tagged> {
    const { width } = this;
    const none: Int32Array = new Int32Array(0);
    const all = { count: 0, words: none, tags: none };
    this.state = 0;
    this.takeApart(sorted.words, 0);
    while (this.state < sorted.count) {
      const end = all.count + STATES_BETWEEN_YIELDS;
      all.words = withReserve(all.words, all.count * width, end * width);
      all.tags = withReserve(all.tags, all.count, end);
      yield (all.count = this.fill(sorted, all, end));
    }
    return all;
  }

  /** Adds states up to a number, and gives the number that it has reached. */
  private fill(sorted: Tagged, { count, words, tags }: Tagged, end: number): number {
    const { width, order } = this;
    while (count < end) {
      this.putTogether(words, count * width);
      tags[count++] = sorted.tags[this.state];
      if (permute(order)) continue;
      if (++this.state === sorted.count) break;
      this.takeApart(sorted.words, this.state * width);
    }
    return count;
  }

  private takeApart(words: Int32Array, offset: number): void {
    const { width, blocks, order, parts } = this;
    for (let word = 0; word < parts.length; word++) parts[word] = word < width ? words[offset + word] : 0;
    for (let block = 0; block < blocks.length; block++) {
      const first = (1 + block * blocks.length) * width;
      for (let position = 0; position < blocks[block].length; position++) {
        const { word, shift, bits } = blocks[block][position];
        const value = bits === 0 ? 0 : (parts[word] >>> shift) & (-1 >>> (32 - bits));
        parts[word] ^= value << shift;
        for (let place = 0; place < blocks.length; place++) {
          const field = blocks[place][position];
          parts[first + place * width + field.word] |= value << field.shift;
        }
      }
      let isRepeat = block > 0;
      for (let word = 0; isRepeat && word < width; word++)
        isRepeat = parts[first + word] === parts[first - blocks.length * width + word];
      order[block] = isRepeat ? order[block - 1] : block;
    }
  }

  private putTogether(words: Int32Array, offset: number): void {
    const { width, order, parts } = this;
    for (let word = 0; word < width; word++) {
      let bits = parts[word];
      for (let place = 0; place < order.length; place++)
        bits |= parts[(1 + order[place] * order.length + place) * width + word];
      words[offset + word] = bits;
    }
  }
}

/** Goes to the next arrangement in lexicographic order, if there is one. */
function permute(order: Int32Array): boolean {
  let pivot = order.length - 2;
  while (pivot >= 0 && order[pivot] >= order[pivot + 1]) pivot--;
  if (pivot < 0) return false;
  let larger = order.length - 1;
  while (order[larger] <= order[pivot]) larger--;
  swap(order, pivot, larger);
  for (let low = pivot + 1, high = order.length - 1; low < high; low++, high--) swap(order, low, high);
  return true;
}

function swap(order: Int32Array, first: number, second: number): void {
  const kept = order[first];
  order[first] = order[second];
  order[second] = kept;
}
