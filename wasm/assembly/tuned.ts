// The sweep of `auto`: both bounds in one vector, rounded to nearest and then widened by a bound on the error.
import { branchStart, cellAt, choiceStart, layers, LOWER, maximise, readFirst, slots } from './equations';
import { sources, UPPER, weightIndices, weights, word, wraps, writeFirst } from './equations';
import { optimumOf } from './paper';
import { Direction } from './rounding';

/** While no upper bound or weight lies between 0 and this, 2^-500, no product of two underflows. */
const SMALL = reinterpret<f64>(u64(1023 - 500) << 52);
/** From this sum on, 2^-960, all that underflow can have lost is far less than one rounding error. */
export const TINY = reinterpret<f64>(u64(1023 - 960) << 52);

// A sum between these two is not widened but recomputed with directed rounding. A lower sum of 0 is always
// a bound, and an upper sum of 0 is exact until something small has been seen.
let suspectAbove = f64x2.splat(0);
let suspectBelow = f64x2.splat(SMALL);

/** What `tighten` has returned in this block, joined. */
let changes = f64x2.splat(0);
// These two are variables because V8 would build a constant anew in every turn of a loop.
/** A lower sum that has overflowed counts as the greatest double. */
let finite = f64x2.splat(0);
let upperSign = f64x2.splat(0);

/** Added to (lower, −upper) after widening. Unless it is 0 it covers all underflow, and no sum is suspect. */
let bias = f64x2.splat(0);

/** With `hasFloor`, bounds stay clear of the subnormals, which are slow. */
export function forgetSmall(hasFloor: bool): void {
  bias = f64x2.splat(hasFloor ? -TINY : -0.0);
  suspectAbove = f64x2.splat(0);
  suspectBelow = f64x2.splat(hasFloor ? 0 : SMALL);
}

/** Must see every upper bound and weight that does not come from widening. */
export function noteUpper(upper: f64): void {
  if (upper == 0 || upper >= SMALL || f64x2.extract_lane(bias, 0) != 0) return;
  suspectAbove = f64x2(0, -1);
  suspectBelow = f64x2.splat(TINY);
}

/**
 * In a sum of n products, each term is rounded at most n times, by a relative 2^-53 each, and the widening
 * rounds once more. The factors 1 ∓ (n + 1) · 2^-52 are doubles, and cover that twice over. The upper
 * one is negated for `tighten`.
 */
function wideningFor(branches: u32): v128 {
  const margin = f64(branches + 1) * f64.EPSILON;
  return f64x2(1 - margin, -1 - margin);
}

/**
 * Takes (lower, −upper), where greater is tighter in both lanes. Of the four words returned, the first two
 * tell whether a bound has changed, and the last whether the update was above the upper bound.
 */
function tighten(cell: usize, signed: v128, sign: v128): v128 {
  const old = v128.xor(v128.load(cell), sign);
  const next = f64x2.pmax(old, signed);
  v128.store(cell, v128.xor(next, sign));
  return i16x8.narrow_i32x4_s(f64x2.gt(signed, old), f64x2.lt(signed, old));
}

function updateDirected(slot: u32): void {
  const upper = optimumOf(slot, UPPER, Direction.Up);
  noteUpper(upper);
  const result = f64x2(optimumOf(slot, LOWER, Direction.Down), -upper);
  changes = v128.or(changes, tighten(cellAt(writeFirst + slot), result, upperSign));
}

function isSuspect(best: v128, above: v128, below: v128): bool {
  return v128.any_true(v128.and(f64x2.gt(best, above), f64x2.lt(best, below)));
}

function valueAt(source: u32, base: usize, isWrapping: bool): v128 {
  if (!isWrapping) return v128.load(base + (source << 4));
  const cell = readFirst + source;
  return v128.load(cellAt(min<u32>(cell, cell - layers * slots)));
}

function better(best: v128, other: v128, isMaximum: bool): v128 {
  return isMaximum ? f64x2.pmax(best, other) : f64x2.pmin(best, other);
}

/**
 * Updates states up to the first suspect one, which it returns: without a call in it, the loop keeps its vectors
 * in registers. The error bound grows with the sum, so the best sum, widened, bounds the best exact sum.
 */
function widenRows(slot: u32, to: u32, isMaximum: bool, isWrapping: bool): u32 {
  const base = cellAt(readFirst);
  const layer = cellAt(writeFirst);
  const above = suspectAbove;
  const below = suspectBelow;
  const cap = finite;
  const sign = upperSign;
  const outwards = bias;
  let changed = changes;
  let choice = word(choiceStart, slot);
  let branch = word(branchStart, choice);
  for (; slot < to; slot++) {
    let best = isMaximum ? f64x2.splat(0) : cap;
    let width: u32 = 0;
    const lastChoice = word(choiceStart, slot + 1);
    do {
      const end = word(branchStart, ++choice);
      width = max(width, end - branch);
      let sum = f64x2.splat(0);
      do {
        const weight = v128.load(weights + (word(weightIndices, branch) << 4));
        sum = f64x2.add(sum, f64x2.mul(weight, valueAt(word(sources, branch), base, isWrapping)));
      } while (++branch < end);
      best = better(best, sum, isMaximum);
    } while (choice < lastChoice);
    if (isSuspect(best, above, below)) break;
    const widened = f64x2.add(f64x2.mul(f64x2.pmin(best, cap), wideningFor(width)), outwards);
    changed = v128.or(changed, tighten(layer + (slot << 4), widened, sign));
  }
  changes = changed;
  return slot;
}

function sweepSlots(slot: u32, to: u32, isMaximum: bool, isWrapping: bool): void {
  for (; slot < to; slot++) {
    slot = inline.always(widenRows(slot, to, isMaximum, isWrapping));
    if (slot < to) updateDirected(slot);
  }
}

/** The next word of the plan, or 0 to sweep in slot order. */
let cursor: usize = 0;

export function followPlanFrom(at: usize): void {
  cursor = at;
}

function termAt(at: usize, table: usize, base: usize, isWrapping: bool): v128 {
  return f64x2.mul(v128.load(table + (load<u32>(at, 4) << 4)), valueAt(load<u32>(at), base, isWrapping));
}

function sumAt(at: usize, width: u32, table: usize, base: usize, isWrapping: bool): v128 {
  let sum = termAt(at, table, base, isWrapping);
  if (width == 2) return f64x2.add(sum, termAt(at + 8, table, base, isWrapping));
  for (let branch: u32 = 1; branch < width; branch++)
    sum = f64x2.add(sum, termAt(at + (branch << 3), table, base, isWrapping));
  return sum;
}

/** Like `widenRows`, for the states of a group between two addresses. Constant counts unroll its loops. */
function widenGroup(
  at: usize,
  end: usize,
  sure: u32,
  mixed: u32,
  width: u32,
  isMaximum: bool,
  isWrapping: bool,
): usize {
  const base = cellAt(readFirst);
  const layer = cellAt(writeFirst);
  const table = weights;
  const above = suspectAbove;
  const below = suspectBelow;
  const cap = finite;
  const sign = upperSign;
  const outwards = bias;
  const sureEnd = (1 + sure) << 2;
  const stride = sureEnd + ((mixed * width) << 3);
  // Sure choices are exact.
  const widening = mixed == 0 ? f64x2(1, -1) : wideningFor(width);
  let changed = changes;
  while (at < end) {
    let next = at + 4;
    let best =
      sure > 0
        ? valueAt(load<u32>(next), base, isWrapping)
        : inline.always(sumAt(next, width, table, base, isWrapping));
    next += sure > 0 ? 4 : width << 3;
    if (sure + mixed > 1) {
      for (; next < at + sureEnd; next += 4)
        best = better(best, valueAt(load<u32>(next), base, isWrapping), isMaximum);
      for (; next < at + stride; next += width << 3) {
        best = better(best, inline.always(sumAt(next, width, table, base, isWrapping)), isMaximum);
      }
    }
    if (isSuspect(best, above, below)) break;
    const widened = f64x2.add(f64x2.mul(f64x2.pmin(best, cap), widening), outwards);
    changed = v128.or(changed, tighten(layer + (load<u32>(at) << 4), widened, sign));
    at += stride;
  }
  changes = changed;
  return at;
}

function widenShape(at: usize, end: usize, sure: u32, mixed: u32, width: u32, isMaximum: bool): usize {
  if (mixed == 0) return inline.always(widenGroup(at, end, sure, 0, 0, isMaximum, false));
  if (width != 2) return inline.always(widenGroup(at, end, sure, mixed, width, isMaximum, false));
  if (sure == 0 && mixed == 1) return inline.always(widenGroup(at, end, 0, 1, 2, isMaximum, false));
  return inline.always(widenGroup(at, end, sure, mixed, 2, isMaximum, false));
}

function sweepGroups(from: u32, to: u32, isMaximum: bool, isWrapping: bool): void {
  let group = cursor;
  while (from < to) {
    const sure = word(group, 1);
    const mixed = word(group, 2);
    const width = word(group, 3);
    const stride = (1 + sure + 2 * mixed * width) << 2;
    const end = group + 16 + word(group, 0) * stride;
    from += word(group, 0);
    for (let at = group + 16; at < end; at += stride) {
      if (sure + mixed == 0) {
        inSlotOrder(load<u32>(at), load<u32>(at) + 1);
        continue;
      }
      if (isWrapping) at = inline.always(widenGroup(at, end, sure, mixed, width, isMaximum, true));
      else at = inline.always(widenShape(at, end, sure, mixed, width, isMaximum));
      if (at < end) updateDirected(load<u32>(at));
    }
    group = end;
  }
  cursor = group;
}

// V8 optimises a function at a time, and runs it several times slower until that is done. So each case is a function of
// its own, and only those that a problem needs are compiled.
type Sweep = (from: u32, to: u32) => void;
let inSlotOrder: Sweep = () => unreachable();
let byPlan: Sweep = inSlotOrder;

/** To be called once the problem has been set. */
export function chooseSweeps(): void {
  if (maximise && wraps) {
    inSlotOrder = (from, to) => inline.always(sweepSlots(from, to, true, true));
    byPlan = (from, to) => inline.always(sweepGroups(from, to, true, true));
  } else if (maximise) {
    inSlotOrder = (from, to) => inline.always(sweepSlots(from, to, true, false));
    byPlan = (from, to) => inline.always(sweepGroups(from, to, true, false));
  } else if (wraps) {
    inSlotOrder = (from, to) => inline.always(sweepSlots(from, to, false, true));
    byPlan = (from, to) => inline.always(sweepGroups(from, to, false, true));
  } else {
    inSlotOrder = (from, to) => inline.always(sweepSlots(from, to, false, false));
    byPlan = (from, to) => inline.always(sweepGroups(from, to, false, false));
  }
}

export function sweepTuned(from: u32, to: u32): bool {
  changes = f64x2.splat(0);
  finite = f64x2(f64.MAX_VALUE, Infinity);
  upperSign = i64x2(0, i64.MIN_VALUE);
  if (cursor == 0) inSlotOrder(from, to);
  else byPlan(from, to);
  return i64x2.extract_lane(changes, 0) != 0;
}

/** Whether an update of the last block came out above the upper bound that it kept. */
export function hasExceeded(): bool {
  return i32x4.extract_lane(changes, 3) != 0;
}
