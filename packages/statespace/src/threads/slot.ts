import type { Rows } from '../matrix-builder.ts';

/** What a helper has made of a batch. */
export interface Answer {
  readonly helper: number;
  /** The length of the helper's journal, which explains all indices in the rows. */
  readonly journal: number;
  /** The branches before any were merged. */
  readonly branches: number;
  /** The distinct targets, packed, in the order in which the rows come upon them. */
  readonly targets: Int32Array;
  readonly rows: Rows;
}

/** A slot holds a list of arrays: their number, and then each with its length before it. False if they do not fit. */
export function writeArrays(slot: Int32Array, arrays: readonly ArrayLike<number>[]): boolean {
  let at = 1;
  slot[0] = arrays.length;
  for (const array of arrays) {
    if (at + array.length >= slot.length) return false;
    slot[at++] = array.length;
    slot.set(array, at);
    at += array.length;
  }
  return true;
}

export function readArrays(slot: Int32Array): Int32Array[] {
  const arrays: Int32Array[] = [];
  for (let at = 1; arrays.length < slot[0]; at += 1 + slot[at])
    arrays.push(slot.subarray(at + 1, at + 1 + slot[at]));
  return arrays;
}

export function writeAnswer(slot: Int32Array, { helper, journal, branches, targets, rows }: Answer): boolean {
  const { choiceEnd, branchEnd, origin, target, probability, earned } = rows;
  return writeArrays(slot, [
    [helper, journal, branches],
    targets,
    choiceEnd,
    branchEnd,
    origin,
    target,
    probability,
    ...earned,
  ]);
}

export function readAnswer(slot: Int32Array): Answer {
  const [[helper, journal, branches], targets, choiceEnd, branchEnd, origin, target, probability, ...earned] =
    readArrays(slot);
  return {
    helper,
    journal,
    branches,
    targets,
    rows: { choiceEnd, branchEnd, origin, target, probability, earned },
  };
}
