// A sweep in slot order spends most of its time on mispredicted loop exits, as the numbers of choices and branches
// change from state to state. This sorts a block by shape, as far as it can while every state still comes after the
// earlier ones that it reads: so a sweep achieves no less than in slot order. wasm/src/plan.ts has the layout.
import { BLOCK_STATES, branchStart, choiceStart, lag, LOWER, sources, UPPER } from './equations';
import { weightIndices, weightOf, word } from './equations';

// A shape is the counts sure, mixed and width. A kind is the number of a shape within its block.
const COUNT_BITS: u32 = 10;
const MAX_COUNT: u32 = (1 << COUNT_BITS) - 1;
const IRREGULAR: u32 = 0;
const KINDS: u32 = 256;
const ZERO: u32 = 0;

// Words for each place in the block, but for the shapes.
const shapes = memory.data(KINDS << 2, 4);
const kinds = memory.data(BLOCK_STATES << 2, 4);
const levels = memory.data(BLOCK_STATES << 2, 4);
const order = memory.data(BLOCK_STATES << 2, 4);
const byKind = memory.data(BLOCK_STATES << 2, 4);
const counts = memory.data((BLOCK_STATES + 1) << 2, 4);

function setWord(array: usize, index: u32, value: u32): void {
  store<u32>(array + (index << 2), value);
}

function isSure(choice: u32): bool {
  const branch = word(branchStart, choice);
  const weight = weightOf(branch);
  return (
    word(branchStart, choice + 1) == branch + 1 &&
    load<f64>(weight + LOWER) == 1 &&
    load<f64>(weight + UPPER) == 1
  );
}

function shapeOf(slot: u32): u32 {
  const first = word(choiceStart, slot);
  const end = word(choiceStart, slot + 1);
  let mixed: u32 = 0;
  let width: u32 = 0;
  let branches: u32 = 0;
  for (let choice = first; choice < end; choice++) {
    if (isSure(choice)) continue;
    const size = word(branchStart, choice + 1) - word(branchStart, choice);
    mixed++;
    width = max(width, size);
    branches += size;
  }
  const sure = end - first - mixed;
  if (max(sure, max(mixed, width)) > MAX_COUNT || mixed * width > 2 * branches) return IRREGULAR;
  return (((sure << COUNT_BITS) | mixed) << COUNT_BITS) | width;
}

/** The length of the longest chain of earlier states of the block that this one waits for. */
function levelOf(slot: u32, from: u32): u32 {
  if (lag > 0) return 0;
  let level: u32 = 0;
  const end = word(branchStart, word(choiceStart, slot + 1));
  for (let branch = word(branchStart, word(choiceStart, slot)); branch < end; branch++) {
    const read = word(sources, branch);
    if (read >= from && read < slot) level = max(level, word(levels, read - from) + 1);
  }
  return level;
}

/** A stable sort of places by keys below `range`. */
function sortBy(keys: usize, range: u32, places: usize, sorted: usize, count: u32): void {
  memory.fill(counts, 0, (range + 1) << 2);
  for (let place: u32 = 0; place < count; place++) {
    const next = word(keys, place) + 1;
    setWord(counts, next, word(counts, next) + 1);
  }
  for (let key: u32 = 1; key < range; key++) setWord(counts, key, word(counts, key) + word(counts, key - 1));
  for (let index: u32 = 0; index < count; index++) {
    const place = word(places, index);
    const key = word(keys, place);
    setWord(sorted, word(counts, key), place);
    setWord(counts, key, word(counts, key) + 1);
  }
}

function addState(at: usize, slot: u32, shape: u32, one: u32): usize {
  store<u32>(at, slot);
  let sureAt = at + 4;
  if (shape == IRREGULAR) return sureAt;
  at = sureAt + ((shape >> (2 * COUNT_BITS)) << 2);
  for (let choice = word(choiceStart, slot); choice < word(choiceStart, slot + 1); choice++) {
    const first = word(branchStart, choice);
    if (isSure(choice)) {
      store<u32>(sureAt, word(sources, first));
      sureAt += 4;
      continue;
    }
    for (let branch = first; branch < first + (shape & MAX_COUNT); branch++, at += 8) {
      // Padding adds 1 · 0, which is exact.
      const isReal = branch < word(branchStart, choice + 1);
      store<u32>(at, isReal ? word(sources, branch) : ZERO);
      store<u32>(at, isReal ? word(weightIndices, branch) : one, 4);
    }
  }
  return at;
}

/** Writes the groups of a block from `start` on, and gives their number of words. `one` is the index of the weight 1. */
export function planBlock(from: u32, to: u32, start: usize, one: u32): u32 {
  const count = to - from;
  let known: u32 = 1;
  setWord(shapes, 0, IRREGULAR);
  for (let place: u32 = 0; place < count; place++) {
    const shape = shapeOf(from + place);
    let kind: u32 = 0;
    while (kind < known && word(shapes, kind) != shape) kind++;
    if (kind == KINDS) kind = 0;
    else if (kind == known) setWord(shapes, known++, shape);
    setWord(kinds, place, kind);
    setWord(levels, place, levelOf(from + place, from));
    setWord(order, place, place);
  }
  sortBy(kinds, known, order, byKind, count);
  sortBy(levels, count, byKind, order, count);

  let at = start;
  let header = start;
  for (let index: u32 = 0, current = u32.MAX_VALUE; index < count; index++) {
    const place = word(order, index);
    const shape = word(shapes, word(kinds, place));
    if (shape != current) {
      header = at;
      v128.store(
        header,
        i32x4(0, shape >> (2 * COUNT_BITS), (shape >> COUNT_BITS) & MAX_COUNT, shape & MAX_COUNT),
      );
      at += 16;
    }
    current = shape;
    store<u32>(header, load<u32>(header) + 1);
    at = addState(at, from + place, shape, one);
  }
  return u32(at - start) >> 2;
}
