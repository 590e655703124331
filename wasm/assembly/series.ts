// What is kept of the epochs as they pass, as in native/kernel/series.cpp, which explains it.
import { cellAt, FIRST_STATE, layers, slots, word } from './equations';
import { TINY } from './tuned';

let trailSlots: usize = 0;
let trailWidth: u32 = 0;
let trailEvery: u64 = 1;
let trailEnd: usize = 0;

/** The epochs of one sum; 0 if there is no series. */
export let length: u64 = 0;
let weights: usize = 0;
let carries: usize = 0;
let rest: f64 = 0;

export function setTrail(slotsAt: usize, width: u32, every: f64, rows: usize): void {
  trailSlots = slotsAt;
  trailWidth = width;
  trailEvery = u64(every);
  trailEnd = rows;
}

/** `carriesAt` is 0 unless the sum is nested. */
export function setSeries(epochs: u32, weightsAt: usize, carriesAt: usize, remainder: f64): void {
  length = epochs;
  weights = weightsAt;
  carries = carriesAt;
  rest = remainder;
}

/** Returns the number of entries that it has added. */
export function noteTrail(epoch: f64, layer: u32): u32 {
  if (trailWidth == 0 || (u64(epoch) + 1) % trailEvery != 0) return 0;
  for (let index: u32 = 0; index < trailWidth; index++, trailEnd += 16)
    v128.store(trailEnd, v128.load(cellAt(layer + word(trailSlots, index))));
  return trailWidth;
}

/** Sets each state of the layer `into` to keep · itself + weight · that of `other` + [0, extra]. */
function blend(into: u32, keep: v128, other: u32, weight: v128, extra: f64): void {
  // A layer that does not count is read as zeros, lest 0 · ∞ arise.
  const keeps = i64x2.splat(f64x2.extract_lane(keep, 1) > 0 ? -1 : 0);
  const takes = i64x2.splat(f64x2.extract_lane(weight, 1) > 0 ? -1 : 0);
  const added = f64x2(0, extra);
  const cap = f64x2(f64.MAX_VALUE, Infinity);
  // As in a sweep, for a sum of three products.
  const widening = f64x2(1 - 4 * f64.EPSILON, 1 + 4 * f64.EPSILON);
  const outwards = f64x2(-TINY, TINY);
  const zeros = f64x2.splat(0);
  const offset = cellAt(other) - cellAt(into);
  for (let at = cellAt(into + FIRST_STATE), end = cellAt(into + slots); at < end; at += 16) {
    const x = v128.and(v128.load(at), keeps);
    const y = v128.and(v128.load(at + offset), takes);
    const sum = f64x2.add(f64x2.add(f64x2.mul(keep, x), f64x2.mul(weight, y)), added);
    const widened = f64x2.add(f64x2.mul(f64x2.pmin(sum, cap), widening), outwards);
    v128.store(at, f64x2.pmax(zeros, widened));
  }
}

function entry(table: usize, index: u64): v128 {
  return v128.load(table + (usize(index) << 4));
}

export function closeSum(latest: u32): void {
  const sum = layers * slots;
  if (carries == 0) blend(sum, f64x2.splat(1), latest, entry(weights, length), rest);
  else blend(sum, entry(weights, 0), latest, entry(carries, 0), rest);
}

export function openTerm(epoch: f64, latest: u32): void {
  const sum = layers * slots;
  const nothing = f64x2.splat(0);
  const all = f64x2.splat(1);
  const done = u64(epoch) % length;
  if (done == 0 && epoch > 0) {
    closeSum(latest);
    memory.copy(cellAt(latest), cellAt(sum), slots << 4);
  }
  if (carries == 0) {
    const weight = entry(weights, done);
    if (done == 0 || f64x2.extract_lane(weight, 1) > 0)
      blend(sum, done == 0 ? nothing : all, latest, weight, 0);
    return;
  }
  if (epoch == 0) memory.copy(cellAt(sum), cellAt(latest), slots << 4);
  const term = length - done;
  blend(latest, done == 0 ? nothing : entry(carries, term), sum, entry(weights, term), 0);
}
