import { ZERO, type KernelSetup } from '@pincer/solver';

/** The states that the module sweeps between two looks at its limits, as in assembly/equations.ts. */
const BLOCK_STATES = 4096;

/**
 * Another layout of some components for `auto`. The words of component k are `start[k]` up to `start[k + 1]`,
 * if any. Each block of `BLOCK_STATES` slots is a series of groups of states of one shape:
 *
 *     group = states, sure, mixed, width, state × states
 *     state = slot, source × sure, (source, weight) × width × mixed
 *
 * A sure choice has one branch of weight 1; mixed ones are padded to `width` branches. A group with neither
 * lists states that are to be updated from the ordinary arrays.
 */
export interface Plan {
  readonly start: Uint32Array;
  readonly words: Uint32Array;
}

/** The branch predictor learns a smaller component by heart. */
const LEAST_STATES = 64;

// A sort key is a level, a kind and a place in the block. A shape is the counts sure, mixed and width.
const PLACE_BITS = Math.log2(BLOCK_STATES);
const KIND_BITS = 32 - 2 * PLACE_BITS;
const COUNT_BITS = 10;
const MAX_COUNT = (1 << COUNT_BITS) - 1;
const IRREGULAR = 0;

/**
 * A sweep in slot order spends most of its time on mispredicted loop exits, as the numbers of choices and
 * branches change from state to state. This sorts each block by shape, as far as it can while every state
 * still comes after the earlier ones that it reads: so a sweep achieves no less than in slot order.
 */
class Planner {
  words: Uint32Array;
  length = 0;
  private readonly levels = new Uint16Array(BLOCK_STATES);
  private readonly keys = new Uint32Array(BLOCK_STATES);

  constructor(
    private readonly setup: KernelSetup,
    capacity: number,
  ) {
    this.words = new Uint32Array(capacity);
  }

  addBlock(from: number, to: number): void {
    const { choiceStart, branchStart } = this.setup;
    // A state takes at most a header, its slot and four words a branch.
    this.reserve(5 * (to - from) + 4 * (branchStart[choiceStart[to]] - branchStart[choiceStart[from]]));
    const shapes = [IRREGULAR];
    const keys = this.keys.subarray(0, to - from);
    for (let slot = from; slot < to; slot++) {
      const shape = this.shapeOf(slot);
      let kind = shapes.indexOf(shape);
      if (kind < 0) kind = shapes.length < 1 << KIND_BITS ? shapes.push(shape) - 1 : 0;
      keys[slot - from] = (((this.levelOf(slot, from) << KIND_BITS) | kind) << PLACE_BITS) | (slot - from);
    }
    keys.sort();

    let header = -1;
    let current = -1;
    for (let index = 0; index < keys.length; index++) {
      const shape = shapes[(keys[index] >>> PLACE_BITS) & ((1 << KIND_BITS) - 1)];
      if (shape !== current) header = this.addHeader(shape);
      current = shape;
      this.words[header]++;
      this.addState(from + (keys[index] & (BLOCK_STATES - 1)), shape);
    }
  }

  private reserve(more: number): void {
    if (this.length + more <= this.words.length) return;
    const grown = new Uint32Array(Math.ceil(1.5 * (this.length + more)));
    grown.set(this.words);
    this.words = grown;
  }

  private isSure(choice: number): boolean {
    const { branchStart, weight, weights } = this.setup;
    const branch = branchStart[choice];
    const number = weight[branch];
    return (
      branchStart[choice + 1] === branch + 1 && weights.lower[number] === 1 && weights.upper[number] === 1
    );
  }

  private shapeOf(slot: number): number {
    const { choiceStart, branchStart } = this.setup;
    let mixed = 0;
    let width = 0;
    let branches = 0;
    for (let choice = choiceStart[slot]; choice < choiceStart[slot + 1]; choice++) {
      if (this.isSure(choice)) continue;
      const size = branchStart[choice + 1] - branchStart[choice];
      mixed++;
      width = Math.max(width, size);
      branches += size;
    }
    const sure = choiceStart[slot + 1] - choiceStart[slot] - mixed;
    if (Math.max(sure, mixed, width) > MAX_COUNT || mixed * width > 2 * branches) return IRREGULAR;
    return (((sure << COUNT_BITS) | mixed) << COUNT_BITS) | width;
  }

  /** The length of the longest chain of earlier states of the block that this one waits for. */
  private levelOf(slot: number, from: number): number {
    const { choiceStart, branchStart, source, lag } = this.setup;
    if (lag > 0) return 0;
    let level = 0;
    const end = branchStart[choiceStart[slot + 1]];
    for (let branch = branchStart[choiceStart[slot]]; branch < end; branch++) {
      const read = source[branch];
      if (read >= from && read < slot) level = Math.max(level, this.levels[read - from] + 1);
    }
    this.levels[slot - from] = level;
    return level;
  }

  private addHeader(shape: number): number {
    const { words, length } = this;
    words[length + 1] = shape >>> (2 * COUNT_BITS);
    words[length + 2] = (shape >>> COUNT_BITS) & MAX_COUNT;
    words[length + 3] = shape & MAX_COUNT;
    this.length += 4;
    return length;
  }

  private addState(slot: number, shape: number): void {
    const { choiceStart, branchStart, source, weight, weights } = this.setup;
    const { words } = this;
    words[this.length++] = slot;
    if (shape === IRREGULAR) return;
    let sureAt = this.length;
    let at = sureAt + (shape >>> (2 * COUNT_BITS));
    for (let choice = choiceStart[slot]; choice < choiceStart[slot + 1]; choice++) {
      const first = branchStart[choice];
      if (this.isSure(choice)) {
        words[sureAt++] = source[first];
        continue;
      }
      for (let branch = first; branch < first + (shape & MAX_COUNT); branch++) {
        // Padding adds 1 · 0, which is exact.
        const isReal = branch < branchStart[choice + 1];
        words[at++] = isReal ? source[branch] : ZERO;
        words[at++] = isReal ? weight[branch] : weights.lower.length - 1;
      }
    }
    this.length = at;
  }
}

/** Plans the components that are swept again and again. Undefined if none is. */
export function* makePlan(setup: KernelSetup): Generator<void, Plan | undefined> {
  const { componentStart, cyclic, epochs, source, choiceStart } = setup;
  const start = new Uint32Array(componentStart.length);
  let planner: Planner | undefined;
  for (let component = 0; component < cyclic.length; component++) {
    const end = componentStart[component + 1];
    if ((epochs > 0 || cyclic[component]) && end - componentStart[component] >= LEAST_STATES) {
      // Pages of this that are never written cost no memory.
      planner ??= new Planner(setup, 2 * (source.length + choiceStart.length));
      for (let from = componentStart[component]; from < end; from += BLOCK_STATES) {
        planner.addBlock(from, Math.min(end, from + BLOCK_STATES));
        yield;
      }
    }
    start[component + 1] = planner?.length ?? 0;
  }
  return planner && { start, words: planner.words.subarray(0, planner.length) };
}
