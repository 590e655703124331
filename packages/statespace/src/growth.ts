/** The array itself if it has `length` elements, else a longer copy. Pages never written take no memory. */
export function withRoom<T extends Int32Array | Uint32Array | Uint8Array | Float64Array>(
  array: T,
  length: number,
): T {
  if (length <= array.length) return array;
  const factor = array.length < 1 << 23 ? 4 : 2;
  const larger = new (array.constructor as new (length: number) => T)(
    Math.max(length, array.length * factor),
  );
  larger.set(array);
  return larger;
}

/** An array that outgrows the first length gets the second at once. */
const LEAP = { from: 1 << 16, to: 1 << 24 };

/**
 * Like `withRoom`, for the few arrays that hold a whole state space, of which `used` elements are kept. The first write
 * to a page costs more than filling it, so these reserve far more than they need and are seldom copied.
 */
export function withReserve(array: Int32Array, used: number, length: number): Int32Array {
  if (length <= array.length) return array;
  const ample = array.length < LEAP.from ? 4 * array.length : Math.max(4 * array.length, LEAP.to);
  let larger: Int32Array;
  try {
    larger = new Int32Array(Math.max(length, ample));
  } catch {
    // The host limits address space, or the length of an array.
    larger = new Int32Array(Math.ceil(1.25 * length));
  }
  larger.set(array.subarray(0, used));
  return larger;
}

/** Frees a large array of which there is no other view. The collector might leave it until the peak has passed. */
export function discard({ buffer, length }: Int32Array): void {
  if (length < LEAP.to) return;
  // What is transferred to a closed port is gone.
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(undefined, [buffer as ArrayBuffer]);
}
