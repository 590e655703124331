import { backwards, forwards, type Steps } from './steps.ts';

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
  yield* backwards(branchStart.length - 1, (from, to) => {
    for (let choice = to - 1, branch = branchStart[to] - 1; choice >= from; choice--) {
      for (const first = branchStart[choice]; branch >= first; branch--) {
        incoming[--incomingStart[target[branch]]] = choice;
      }
    }
  });
  return { incomingStart, incoming };
}

/** Whether a choice has a branch into the set. */
export function leadsInto({ branchStart, target }: Graph, choice: number, set: Mask): boolean {
  for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
    if (set[target[branch]]) return true;
  }
  return false;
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

/** The indices of the members, in order. */
export function members(mask: Mask): Uint32Array {
  let count = 0;
  for (let index = 0; index < mask.length; index++) count += mask[index];
  const result = new Uint32Array(count);
  for (let index = mask.length - 1; count > 0; index--) if (mask[index]) result[--count] = index;
  return result;
}

/** The choices, of the usable ones, whose branches all lead into `inside`. */
export function* choicesWithin({ branchStart, target }: Graph, inside: Mask, usable?: Mask): Steps<Mask> {
  const result = new Uint8Array(branchStart.length - 1);
  yield* forwards(result.length, (from, to) => {
    for (let choice = from; choice < to; choice++) {
      let within = usable ? usable[choice] : 1;
      for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) {
        within &= inside[target[branch]];
      }
      result[choice] = within;
    }
  });
  return result;
}

/** The choices for whose branches `amount` is 0 throughout. */
export function choicesWithout({ branchStart }: Graph, amount: Uint32Array): Mask {
  const result = new Uint8Array(branchStart.length - 1);
  for (let choice = 0; choice < result.length; choice++) {
    let any = 0;
    for (let branch = branchStart[choice]; branch < branchStart[choice + 1]; branch++) any |= amount[branch];
    result[choice] = any === 0 ? 1 : 0;
  }
  return result;
}

/** The states that have one of these choices. */
export function owners({ states, owner }: TwoWayGraph, choices: Mask): Mask {
  const result = new Uint8Array(states);
  for (let choice = 0; choice < choices.length; choice++) result[owner[choice]] |= choices[choice];
  return result;
}
