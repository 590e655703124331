import { forwards, type Steps } from './steps.ts';

/** The shape of an MDP. The choices of a state, and the branches of a choice, are runs of indices. */
export interface Graph {
  readonly choiceStart: Uint32Array;
  readonly branchStart: Uint32Array;
  readonly target: Uint32Array;
}

/** A set of states, or of choices: 1 for a member and 0 otherwise. */
export type Mask = Uint8Array;

/** The choices with a branch into state s are `incoming[incomingStart[s]]` up to the next state's. */
interface Reversed {
  readonly incomingStart: Uint32Array;
  readonly incoming: Uint32Array;
}

/** A graph that can be walked backwards too. What that takes is built on first use, as many questions need none. */
export class TwoWayGraph implements Graph {
  readonly states: number;
  readonly choiceStart: Uint32Array;
  readonly branchStart: Uint32Array;
  readonly target: Uint32Array;
  private owners?: Uint32Array;
  private reversal?: Reversed;

  constructor({ choiceStart, branchStart, target }: Graph) {
    this.states = choiceStart.length - 1;
    this.choiceStart = choiceStart;
    this.branchStart = branchStart;
    this.target = target;
  }

  /** The state of each choice. */
  get owner(): Uint32Array {
    return (this.owners ??= ownersOf(this));
  }

  *reversed(): Steps<Reversed> {
    return (this.reversal ??= yield* reverse(this));
  }
}

function ownersOf({ states, choiceStart }: TwoWayGraph): Uint32Array {
  const owner = new Uint32Array(choiceStart[states]);
  for (let state = 0; state < states; state++) {
    for (let choice = choiceStart[state]; choice < choiceStart[state + 1]; choice++) owner[choice] = state;
  }
  return owner;
}

function* reverse({ states, branchStart, target }: TwoWayGraph): Steps<Reversed> {
  const incomingStart = new Uint32Array(states + 1);
  yield* forwards(target.length, (from, to) => {
    for (let branch = from; branch < to; branch++) incomingStart[target[branch]]++;
  });
  yield* forwards(states, (from, to) => {
    for (let state = from; state < to; state++) incomingStart[state + 1] += incomingStart[state];
  });
  const incoming = new Uint32Array(target.length);
  const choices = branchStart.length - 1;
  yield* forwards(choices, (from, to) => {
    for (let choice = choices - 1 - from; choice >= choices - to; choice--) {
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
        incoming[--incomingStart[target[branch]]] = choice;
      }
    }
  });
  return { incomingStart, incoming };
}

/** The indices at which an array has this value. */
export function where(values: Uint8Array, value: number): Mask {
  const result = new Uint8Array(values.length);
  for (let index = 0; index < values.length; index++) if (values[index] === value) result[index] = 1;
  return result;
}

export function complement(mask: Mask): Mask {
  const result = new Uint8Array(mask.length);
  for (let index = 0; index < mask.length; index++) result[index] = mask[index] ^ 1;
  return result;
}

export function intersection(first: Mask, second: Mask): Mask {
  const result = new Uint8Array(first.length);
  for (let index = 0; index < first.length; index++) result[index] = first[index] & second[index];
  return result;
}

export function union(first: Mask, second: Mask): Mask {
  const result = new Uint8Array(first.length);
  for (let index = 0; index < first.length; index++) result[index] = first[index] | second[index];
  return result;
}

export function difference(first: Mask, second: Mask): Mask {
  const result = new Uint8Array(first.length);
  for (let index = 0; index < first.length; index++) result[index] = first[index] & ~second[index];
  return result;
}

/** The numbers from 0 up to `count`. */
export function indices(count: number): Uint32Array {
  const result = new Uint32Array(count);
  for (let index = 0; index < count; index++) result[index] = index;
  return result;
}

/** The indices of the members, in order. */
export function members(mask: Mask): Uint32Array {
  let count = 0;
  for (let index = 0; index < mask.length; index++) count += mask[index];
  const result = new Uint32Array(count);
  for (let index = mask.length - 1; count > 0; index--) if (mask[index]) result[--count] = index;
  return result;
}

/** Sets some bits in the flags of the states in a range of `order`. */
export function setBits(flags: Uint8Array, bits: number, order: Uint32Array, from: number, to: number): void {
  for (let position = from; position < to; position++) flags[order[position]] |= bits;
}

/** The choices of the states in `inside`, of the usable ones, whose branches all lead into it. */
export function* choicesWithin(graph: Graph, inside: Mask, usable?: Mask): Steps<Mask> {
  const result = new Uint8Array(graph.branchStart.length - 1);
  yield* forwards(inside.length, (from, to) => markWithin(graph, inside, usable, result, from, to));
  return result;
}

function markWithin(
  graph: Graph,
  inside: Mask,
  usable: Mask | undefined,
  result: Mask,
  from: number,
  to: number,
): void {
  const { choiceStart, branchStart, target } = graph;
  for (let state = from; state < to; state++) {
    if (inside[state] === 0) continue;
    for (let choice = choiceStart[state] | 0, last = choiceStart[state + 1] | 0; choice < last; choice++) {
      let within = usable === undefined ? 1 : usable[choice];
      for (let branch = branchStart[choice] | 0, end = branchStart[choice + 1] | 0; branch < end; branch++) {
        within &= inside[target[branch]];
      }
      result[choice] = within;
    }
  }
}

/** The choices for whose branches `amount` is 0 throughout, but for those of states for which `settled` is not 0. */
export function* choicesWithout(graph: Graph, amount: Uint32Array, settled?: Uint8Array): Steps<Mask> {
  const result = new Uint8Array(graph.branchStart.length - 1);
  yield* forwards(graph.choiceStart.length - 1, (from, to) =>
    markWithout(graph, amount, settled, result, from, to),
  );
  return result;
}

function markWithout(
  graph: Graph,
  amount: Uint32Array,
  settled: Uint8Array | undefined,
  result: Mask,
  from: number,
  to: number,
): void {
  const { choiceStart, branchStart } = graph;
  for (let state = from; state < to; state++) {
    if (settled !== undefined && settled[state] !== 0) continue;
    for (let choice = choiceStart[state] | 0, last = choiceStart[state + 1] | 0; choice < last; choice++) {
      const end = branchStart[choice + 1] | 0;
      let branch = branchStart[choice] | 0;
      while (branch < end && amount[branch] === 0) branch++;
      if (branch === end) result[choice] = 1;
    }
  }
}

/** The states that have one of these choices. */
export function owners({ states, owner }: TwoWayGraph, choices: Mask): Mask {
  const result = new Uint8Array(states);
  for (let choice = 0; choice < choices.length; choice++) result[owner[choice]] |= choices[choice];
  return result;
}
