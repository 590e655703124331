import type { Weights } from '../weights.ts';
import type { UmbType } from './index-file.ts';

/** Doubles, or fractions in as many bits as the longest needs. */
export function packNumbers(
  weights: Weights,
  indices: ArrayLike<number> & Iterable<number>,
): { type: UmbType; bytes: Uint8Array } {
  const distinct = [...new Set(indices)];
  const longest = (): number =>
    distinct.reduce((most, index) => Math.max(most, weights.exact(index).bits), 0);
  const size = weights.inDoubles ? 64 : 128 * Math.ceil((longest() + 1) / 64);
  const encoded = new Map(
    distinct.map((index) => {
      const view = new DataView(new ArrayBuffer(size / 8));
      if (weights.inDoubles) view.setFloat64(0, weights.double(index), true);
      for (let bit = 0; !weights.inDoubles && bit < size / 2; bit += 64) {
        const { numerator, denominator } = weights.exact(index);
        view.setBigUint64(bit / 8, BigInt.asUintN(64, numerator >> BigInt(bit)), true);
        view.setBigUint64((size / 2 + bit) / 8, BigInt.asUintN(64, denominator >> BigInt(bit)), true);
      }
      return [index, new Uint8Array(view.buffer)];
    }),
  );
  const bytes = new Uint8Array((indices.length * size) / 8);
  for (let at = 0; at < indices.length; at++)
    bytes.set(encoded.get(indices[at]) as Uint8Array, (at * size) / 8);
  return { type: { type: weights.inDoubles ? 'double' : 'rational', size }, bytes };
}
