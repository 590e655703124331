// The host keeps lower and upper bounds in two arrays, and a cell has them side by side. They cross a batch at a
// time, since a loop in JavaScript would be interpreted for most of a short run.
import { LOWER, UPPER } from './equations';

export const BATCH_PAIRS: u32 = 1024;

/** The lower bounds of a batch, and then its upper bounds. */
export const batch = memory.data(BATCH_PAIRS << 4, 16);

export function fromBatch(pairs: usize, count: u32): void {
  for (let at = batch, end = batch + (count << 3); at < end; at += 8, pairs += 16) {
    // Adding 0 turns −0 into 0, as software rounding and the test for a change look at the bits.
    v128.store(pairs, f64x2.add(f64x2(load<f64>(at), load<f64>(at, BATCH_PAIRS << 3)), f64x2.splat(0)));
  }
}

export function toBatch(pairs: usize, count: u32): void {
  for (let at = batch, end = batch + (count << 3); at < end; at += 8, pairs += 16) {
    store<f64>(at, load<f64>(pairs + LOWER));
    store<f64>(at, load<f64>(pairs + UPPER), BATCH_PAIRS << 3);
  }
}
