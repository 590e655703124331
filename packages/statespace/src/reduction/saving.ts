import type { Layout } from '../layout.ts';
import { compileRepresentatives, type Reduction } from './representatives.ts';

/** Finding representatives costs about this share of the time for a state. */
const LEAST_SAVING = 0.03;
const STATES_AT_ONCE = 512;

/** Whether a reduction merges enough of some distinct packed states. Hashes tell their representatives apart. */
export function savesEnough(layout: Layout, reduction: Reduction, states: Int32Array): boolean {
  const width = layout.stateWords;
  const count = states.length / width;
  const words = states.slice();
  const represent = compileRepresentatives(layout, reduction);
  const hashes = new Set<number>();
  for (let from = 0; from < count; from += STATES_AT_ONCE) {
    const to = Math.min(from + STATES_AT_ONCE, count);
    represent(words, from, to);
    for (let state = from; state < to; state++) hashes.add(hashOf(words, state * width, width));
    if (to - hashes.size > LEAST_SAVING * count) return true;
  }
  return false;
}

/** Of 30 bits, which a set holds without boxing. */
function hashOf(words: Int32Array, offset: number, width: number): number {
  let hash = 0;
  for (let word = offset; word < offset + width; word++)
    hash = Math.imul(hash ^ (hash >>> 15) ^ words[word], 0x2c1b3c6d);
  return hash >>> 2;
}
