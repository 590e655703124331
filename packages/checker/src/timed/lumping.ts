import { forwards, type Steps } from '@pincer/graph';
import type { Ctmc } from './ctmc.ts';

/** A table has fewer numbers than this, so that one double holds a state and the index of a rate. */
const RATES = 2 ** 23;
/** Up to this length a row is quicker sorted by insertion. */
const SHORT_ROW = 32;
/** Lumping pays if it leaves at most this share of the states. */
const MOST_CLASSES = 1 / 2;

/** Numbers by state, in which the states of a class must agree. */
export type Colours = readonly (Uint8Array | Float64Array)[];

const scratch = new Float64Array(1);
const words = new Int32Array(scratch.buffer);

function mix(first: number, second: number): number {
  let hash = Math.imul(first, 0x9e3779b1) + Math.imul(second, 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 15), 0xc2b2ae35);
  return hash ^ (hash >>> 13);
}

/**
 * Looks for classes of states that have the same colours, and the same rates into each other class. Hashes propose them,
 * in at most so many rounds, and a comparison of the rows proves them. Only the `members` move, and the other states that
 * they lead to are told apart by their colours alone. Gives the first state of each such state's class.
 */
export function* lump(
  ctmc: Ctmc,
  members: Uint32Array,
  colours: Colours,
  rounds: number,
): Steps<Uint32Array | undefined> {
  const partition = new Partition(ctmc, members, colours);
  let classes = yield* partition.splitByColours();
  for (let round = 0; round < rounds && classes <= members.length * MOST_CLASSES; round++) {
    const before = classes;
    classes = yield* partition.splitByRows();
    if (classes === before) return (yield* partition.isProved()) ? partition.first : undefined;
  }
  return undefined;
}

class Partition {
  /** For each state, the first of its class. */
  first: Uint32Array;
  /** The members, and then the other states that they lead to. */
  private states: Uint32Array;
  private readonly hash: Int32Array;

  constructor(
    private readonly ctmc: Ctmc,
    private readonly members: Uint32Array,
    private readonly colours: Colours,
  ) {
    this.first = new Uint32Array(ctmc.states);
    this.hash = new Int32Array(ctmc.states);
    this.states = members;
  }

  *splitByColours(): Steps<number> {
    const { ctmc, members, first, hash } = this;
    const states = new Uint32Array(ctmc.states);
    states.set(members);
    let count = members.length;
    // To begin with the members are the class 1, and the others that they lead to the class 2.
    for (const state of members) first[state] = 1;
    yield* forwards(members.length, (from, to) => {
      for (let at = from; at < to; at++) {
        for (
          let branch = ctmc.branchStart[members[at]];
          branch < ctmc.branchStart[members[at] + 1];
          branch++
        ) {
          if (first[ctmc.target[branch]] === 0) first[(states[count++] = ctmc.target[branch])] = 2;
        }
      }
    });
    this.states = states.subarray(0, count);
    for (const colour of this.colours) {
      yield* forwards(count, (from, to) => {
        for (let at = from; at < to; at++) {
          scratch[0] = colour[states[at]];
          hash[states[at]] = mix(mix(hash[states[at]], words[0]), words[1]);
        }
      });
    }
    return yield* this.split();
  }

  *splitByRows(): Steps<number> {
    yield* forwards(this.members.length, (from, to) => this.hashRows(from, to));
    return yield* this.split();
  }

  /** Equal enclosures need not be equal numbers, so only exact rates count as the same. */
  *isProved(): Steps<boolean> {
    const { ctmc, states, members, first, colours } = this;
    const longest = members.reduce(
      (most, state) => Math.max(most, ctmc.branchStart[state + 1] - ctmc.branchStart[state]),
      0,
    );
    const [own, other] = [new Float64Array(longest), new Float64Array(longest)];
    let isProved = true;
    yield* forwards(states.length, (from, to) => {
      for (let at = from; at < to && isProved; at++) {
        const [state, model] = [states[at], first[states[at]]];
        if (state === model) continue;
        isProved = colours.every((colour) => colour[state] === colour[model]);
        if (!isProved || at >= members.length) continue;
        const length = this.writeRow(state, own);
        isProved = length === this.writeRow(model, other);
        for (let index = 0; index < length; index++)
          isProved &&= own[index] === other[index] && ctmc.number(own[index] % RATES).isExact;
      }
    });
    return isProved;
  }

  /** Lists the branches into other classes, each as its class and rate, in order, and counts them. */
  private writeRow(state: number, row: Float64Array): number {
    const { first } = this;
    const { branchStart, target, rates } = this.ctmc;
    let length = 0;
    for (let branch = branchStart[state]; branch < branchStart[state + 1]; branch++) {
      const next = first[target[branch]];
      if (next === first[state]) continue;
      const key = next * RATES + rates.branch[branch];
      let at = length++;
      for (; at > 0 && length <= SHORT_ROW && row[at - 1] > key; at--) row[at] = row[at - 1];
      row[at] = key;
    }
    if (length > SHORT_ROW) row.subarray(0, length).sort();
    return length;
  }

  private hashRows(from: number, to: number): void {
    const { members, first, hash } = this;
    const { branchStart, target } = this.ctmc;
    const rate = this.ctmc.rates.branch;
    for (let at = from; at < to; at++) {
      const state = members[at];
      const own = first[state];
      let sum = 0;
      for (let branch = branchStart[state], end = branchStart[state + 1]; branch < end; branch++) {
        const next = first[target[branch]];
        if (next !== own) sum = (sum + mix(mix(next, 1), rate[branch])) | 0;
      }
      hash[state] = sum;
    }
  }

  /** Splits each class by the hashes, and counts the classes. */
  private *split(): Steps<number> {
    const { states, first, hash } = this;
    const table = new Int32Array(2 ** Math.ceil(Math.log2(2 * states.length))).fill(-1);
    const mask = table.length - 1;
    const finer = new Uint32Array(first.length);
    let classes = 0;
    yield* forwards(states.length, (from, to) => {
      for (let at = from; at < to; at++) {
        const state = states[at];
        let place = mix(first[state], hash[state]) & mask;
        for (; table[place] >= 0; place = (place + 1) & mask)
          if (first[table[place]] === first[state] && hash[table[place]] === hash[state]) break;
        if (table[place] < 0) [table[place], classes] = [state, classes + 1];
        finer[state] = table[place];
      }
    });
    this.first = finer;
    return classes;
  }
}
