import type { Layout } from '../layout.ts';
import { compileRepresentatives, type Reduction } from './representatives.ts';

/** Finding representatives costs about this share of the time for a state. */
const LEAST_SAVING = 0.03;

/** Whether a reduction merges enough of some distinct packed states. Hashes tell their representatives apart. */
export function savesEnough(layout: Layout, reduction: Reduction, states: Int32Array): boolean {
  const width = layout.stateWords;
  const count = states.length / width;
  const words = states.slice();
  compileRepresentatives(layout, reduction)(words, 0, count);
  const hashes = new Int32Array(count);
  for (let state = 0; state < count; state++) {
    let hash = 0;
    for (let word = state * width; word < (state + 1) * width; word++)
      hash = Math.imul(hash ^ (hash >>> 15), 0x2c1b3c6d) ^ words[word];
    hashes[state] = hash;
  }
  hashes.sort();
  let merged = 0;
  for (let state = 1; state < count; state++) if (hashes[state] === hashes[state - 1]) merged++;
  return merged > LEAST_SAVING * count;
}
