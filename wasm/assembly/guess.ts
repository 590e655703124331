// Guesses upper bounds for a cyclic component exactly as native/kernel/guess.cpp does, which explains it.
import { absolute } from './bounds';
import { cellAt, LOWER, UPPER } from './equations';
import { noteUpper } from './tuned';

const CAUTION: f64 = 3;
const FINAL_GAIN: f64 = 8;
const GAIN: f64 = 256;
const BOLDER: f64 = 32;
const BOLDEST: f64 = 1024;
/** 2^-1000 and 2^-44. */
const LEAST_GUESS = reinterpret<f64>(u64(1023 - 1000) << 52);
const LEAST_MARGIN = reinterpret<f64>(u64(1023 - 44) << 52);
const LEAST_TRIAL: u64 = 16;
const HEAD_START: u64 = 32;

/** Room for a double for each state of the largest cyclic component. */
let aside: usize = 0;
let from: u32 = 0;
let to: u32 = 0;
let tolerance: f64 = 0;
let hasGuess = false;
let isAttending = false;

let sweeps: u64 = 0;
let nextLook: u64 = 0;
let lastLook: u64 = 0;
let opened: u64 = 0;
let pace: f64 = 0;
let least: f64 = 0;

// What the last look found.
let rise: f64 = 0;
let width: f64 = 0;
let isUnbounded = false;

export function setAside(at: usize): void {
  aside = at;
}

export function forgetGuess(): void {
  from = 0;
  hasGuess = isAttending = false;
}

export function isOpen(): bool {
  return hasGuess && isAttending;
}

export function covers(slot: u32): bool {
  return isOpen() && slot >= from && slot < to;
}

function asideAt(slot: u32): usize {
  return aside + ((slot - from) << 3);
}

function lowerOf(slot: u32): f64 {
  return load<f64>(cellAt(slot) + LOWER);
}

function upperOf(slot: u32): f64 {
  return load<f64>(cellAt(slot) + UPPER);
}

/** The upper bound of a slot of the first layer, whether or not its cell holds a guess. */
export function provenUpper(slot: u32): f64 {
  return covers(slot) ? load<f64>(asideAt(slot)) : upperOf(slot);
}

function exchange(): void {
  for (let slot = from; slot < to; slot++) {
    const upper = upperOf(slot);
    store<f64>(cellAt(slot) + UPPER, load<f64>(asideAt(slot)));
    store<f64>(asideAt(slot), upper);
  }
}

export function attend(first: u32, end: u32, allowed: f64): void {
  if (first != from || allowed != tolerance) {
    sweeps = lastLook = 0;
    nextLook = 2;
    pace = 0;
    least = LEAST_MARGIN;
    hasGuess = false;
  }
  from = first;
  to = end;
  tolerance = allowed;
  isAttending = true;
  if (hasGuess) exchange();
}

export function suspend(): void {
  if (isOpen()) exchange();
  isAttending = false;
}

function gapAfter(count: u64): u64 {
  return (isUnbounded ? 1 : 4) + count / 16;
}

function look(): void {
  let greatestRise: f64 = 0;
  let greatestWidth: f64 = 0;
  isUnbounded = false;
  for (let slot = from; slot < to; slot++) {
    const lower = lowerOf(slot);
    const upper = upperOf(slot);
    const scale = absolute ? 1 : lower;
    const risen = lower - load<f64>(asideAt(slot));
    store<f64>(asideAt(slot), lower);
    if (upper == Infinity) isUnbounded = true;
    if (risen > greatestRise * scale) greatestRise = risen / scale;
    if (upper - lower > greatestWidth * scale && scale > 0) greatestWidth = (upper - lower) / scale;
  }
  rise = greatestRise;
  width = greatestWidth;
}

function open(margin: f64): void {
  for (let slot = from; slot < to; slot++) {
    const lower = lowerOf(slot);
    const upper = upperOf(slot);
    store<f64>(asideAt(slot), upper);
    if (upper == 0) continue;
    const guess = lower + max(margin * (absolute ? 1 : lower), least * lower) + LEAST_GUESS;
    noteUpper(guess);
    store<f64>(cellAt(slot) + UPPER, guess);
  }
  hasGuess = true;
  opened = sweeps;
}

function close(isVerified: bool): void {
  for (let slot = from; slot < to; slot++) {
    const proven = load<f64>(asideAt(slot));
    store<f64>(cellAt(slot) + UPPER, isVerified ? min(proven, upperOf(slot)) : proven);
  }
  hasGuess = false;
  lastLook = 0;
  pace = 0;
}

function judge(changed: bool, exceeded: bool): void {
  const spent = sweeps - opened;
  let isOver = !exceeded || !changed || spent >= max(LEAST_TRIAL, opened);
  if (!isOver && sweeps >= nextLook) {
    nextLook = sweeps + gapAfter(spent);
    for (let slot = from; slot < to && !isOver; slot++) isOver = lowerOf(slot) > upperOf(slot);
  }
  if (!isOver) return;
  close(!exceeded);
  nextLook = sweeps + 1 + (exceeded && !isUnbounded ? 2 * spent : 0);
}

function consider(isStalled: bool): bool {
  look();
  const latest = lastLook > 0 ? rise / f64(sweeps - lastLook) : 0;
  let error = latest < pace ? (rise * latest) / (pace - latest) : Infinity;
  if (isStalled || (lastLook > 0 && rise == 0)) error = 0;
  pace = latest;
  lastLook = sweeps;
  nextLook = max(sweeps + gapAfter(sweeps), isUnbounded ? 0 : HEAD_START);

  const margin = max(max(CAUTION * error, tolerance), least);
  const gains = isUnbounded
    ? margin < Infinity
    : !isStalled && margin * (margin == tolerance ? FINAL_GAIN : GAIN) < width;
  if (!gains || least > BOLDEST) return false;
  open(margin);
  if (error == 0) least *= BOLDER;
  return true;
}

export function afterSweep(changed: bool, exceeded: bool): bool {
  sweeps++;
  if (hasGuess) judge(changed, exceeded);
  else if (!changed) return consider(true);
  else if (sweeps >= nextLook) consider(false);
  return true;
}
