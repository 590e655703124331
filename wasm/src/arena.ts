import { SolverError, type Bounds } from '@pincer/solver';
import type { Instance } from './module.ts';

export const PAIR_BYTES = 16;
const PAGE_BYTES = 2 ** 16;
/** A page short of all that 32 bits can address, so that the end of an array is an address too. */
const MOST_BYTES = 2 ** 32 - PAGE_BYTES;

/** The memory of an instance, as one problem fills it from the bottom. */
export class Arena {
  private top: number;
  private readonly copies = new WeakMap<object, number>();

  constructor(readonly instance: Instance) {
    this.top = instance.heapBase.value;
  }

  /** Makes room for the next array, whose address does not depend on its size. Says whether it fits. */
  reserve(bytes: number): boolean {
    const { memory } = this.instance;
    const end = this.top + bytes + PAIR_BYTES;
    const missing = end - memory.buffer.byteLength;
    if (missing > 0 && end <= MOST_BYTES) memory.grow(Math.ceil(missing / PAGE_BYTES));
    return end <= MOST_BYTES;
  }

  allocate(bytes: number): number {
    if (!this.reserve(bytes))
      throw new SolverError('limit', 'the problem needs more than the 4 GB of WebAssembly');
    const address = Math.ceil(this.top / PAIR_BYTES) * PAIR_BYTES;
    this.top = address + bytes;
    return address;
  }

  bytesAt(address: number, length: number): Uint8Array {
    return new Uint8Array(this.instance.memory.buffer, address, length);
  }

  /** An array is copied once, so the kernel sweeps the very rows that were screened. */
  copy(array: Uint8Array | Uint32Array): number {
    let address = this.copies.get(array);
    if (address !== undefined) return address;
    address = this.allocate(array.byteLength);
    this.bytesAt(address, array.byteLength).set(
      new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    );
    this.copies.set(array, address);
    return address;
  }

  copyPairs(bounds: Bounds): number {
    const address = this.allocate(bounds.lower.length * PAIR_BYTES);
    this.writePairs(address, bounds, 0);
    return address;
  }

  /** Writes the pairs from an index on, to their places after `address`. */
  writePairs(address: number, { lower, upper }: Bounds, from: number): void {
    const [batch, size] = this.batch();
    for (let at = from; at < lower.length; at += size) {
      batch.set(lower.subarray(at, at + size));
      batch.set(upper.subarray(at, at + size), size);
      this.instance.fromBatch(address + at * PAIR_BYTES, Math.min(size, lower.length - at));
    }
  }

  readPairs(address: number, { lower, upper }: Bounds): void {
    const [batch, size] = this.batch();
    for (let at = 0; at < lower.length; at += size) {
      const count = Math.min(size, lower.length - at);
      this.instance.toBatch(address + at * PAIR_BYTES, count);
      lower.set(batch.subarray(0, count), at);
      upper.set(batch.subarray(size, size + count), at);
    }
  }

  private batch(): [Float64Array, number] {
    const { memory, batch, BATCH_PAIRS } = this.instance;
    return [new Float64Array(memory.buffer, batch.value, 2 * BATCH_PAIRS.value), BATCH_PAIRS.value];
  }
}
