// Setting and testing the bounds in the cells.
import { branchStart, ceiling, cellAt, choiceStart, FIRST_STATE, LOWER, maximise, slots } from './equations';
import { sourceCell, sources, UPPER, word, writeFirst } from './equations';
import { Direction, multiply, subtractUp } from './rounding';

/** Chasing an upper bound below this, 2^-1000, is slow, and left to a pass without tolerance. */
const NEGLIGIBLE = reinterpret<f64>(u64(1023 - 1000) << 52);

let isThreshold = false;
let epsilon: f64 = 0;
export let absolute = false;
let thresholdDown: f64 = 0;
let thresholdUp: f64 = 0;
let strictBelow = false;
let strictAbove = false;

export function setWidthGoal(width: f64, isAbsolute: bool): void {
  isThreshold = false;
  epsilon = width;
  absolute = isAbsolute;
}

export function setThresholdGoal(down: f64, up: f64, isStrictBelow: bool, isStrictAbove: bool): void {
  isThreshold = true;
  thresholdDown = down;
  thresholdUp = up;
  strictBelow = isStrictBelow;
  strictAbove = isStrictAbove;
}

export function fill(from: u32, to: u32, lower: f64, upper: f64): void {
  const pair = f64x2(lower, upper);
  for (let at = cellAt(from), end = cellAt(to); at < end; at += 16) v128.store(at, pair);
}

export function resetLayer(first: u32): void {
  fill(first + FIRST_STATE, first + slots, 0, ceiling);
}

/** True only if the cell meets the goal in exact arithmetic. */
export function meets(cell: u32): bool {
  const lower = load<f64>(cellAt(cell) + LOWER);
  const upper = load<f64>(cellAt(cell) + UPPER);
  if (lower == upper) return true;
  if (!isThreshold)
    return subtractUp(upper, lower) <= multiply(epsilon, absolute ? 1 : lower, Direction.Down);
  // No double lies strictly between the threshold and its roundings, so these comparisons are exact.
  if (strictBelow ? upper < thresholdUp : upper <= thresholdDown) return true;
  return strictAbove ? lower > thresholdDown : lower >= thresholdUp;
}

/** The first of the slots that is wider than the tolerance, or `to`. It only steers the work. */
export function firstLoose(from: u32, to: u32, tolerance: f64): u32 {
  const negligible = tolerance > 0 ? NEGLIGIBLE : 0;
  for (; from < to; from++) {
    const lower = load<f64>(cellAt(writeFirst + from) + LOWER);
    const upper = load<f64>(cellAt(writeFirst + from) + UPPER);
    if (!(upper - lower <= (absolute ? tolerance : tolerance * lower) || upper <= negligible)) break;
  }
  return from;
}

/** Where two layers last differed, and likely do again. */
let differing: u32 = 0;

export function sameLayers(first: u32, second: u32): bool {
  for (let left = slots - FIRST_STATE; left > 0; left--, differing--) {
    if (differing < FIRST_STATE || differing >= slots) differing = slots - 1;
    if (v128.any_true(f64x2.ne(v128.load(cellAt(first + differing)), v128.load(cellAt(second + differing)))))
      return false;
  }
  return true;
}

function leadsToZeros(choice: u32, from: u32, to: u32): bool {
  for (let branch = word(branchStart, choice); branch < word(branchStart, choice + 1); branch++) {
    const cell = sourceCell(word(sources, branch));
    const isInside = cell >= writeFirst + from && cell < writeFirst + to;
    if (load<f64>(cellAt(cell) + (isInside ? LOWER : UPPER)) != 0) return false;
  }
  return true;
}

/**
 * If the states with a lower bound of 0 lead only to each other and to proven zeros (by every choice under
 * max, by some choice under min), then 0 solves their equations, and the solution is unique.
 */
export function proveZeros(from: u32, to: u32): void {
  for (let slot = from; slot < to; slot++) {
    if (load<f64>(cellAt(writeFirst + slot) + LOWER) != 0) continue;
    const first = word(choiceStart, slot);
    const end = word(choiceStart, slot + 1);
    let zeroChoices: u32 = 0;
    for (let choice = first; choice < end; choice++) zeroChoices += u32(leadsToZeros(choice, from, to));
    if (maximise ? zeroChoices != end - first : zeroChoices == 0) return;
  }
  for (let cell = writeFirst + from; cell < writeFirst + to; cell++) {
    if (load<f64>(cellAt(cell) + LOWER) == 0) store<f64>(cellAt(cell) + UPPER, 0);
  }
}
