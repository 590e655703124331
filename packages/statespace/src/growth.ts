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
