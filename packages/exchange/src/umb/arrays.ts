import { InputError, type Span } from '@pincer/language';
import { Interval, Rational } from '@pincer/numeric';
import { NumberTable } from '@pincer/statespace';
import type { Archive } from './archive.ts';
import type { Field } from './index-file.ts';

const MOST_RATIONAL_BITS = 2 ** 20;

/** The number in some bits of a file, the least first. */
export function bitsAt(bytes: Uint8Array, first: number, count: number): bigint {
  let hex = '0x0';
  for (let byte = Math.ceil((first + count) / 8) - 1; byte >= Math.floor(first / 8); byte--)
    hex += bytes[byte].toString(16).padStart(2, '0');
  return BigInt.asUintN(count, BigInt(hex) >> BigInt(first % 8));
}

/** The binary files of an archive. Each is checked against its length before anything is made of it. */
export class Arrays {
  readonly pool = new NumberTable();
  private readonly doubles = new Map<number, number>();
  private readonly fractions = new Map<string, number>();

  constructor(
    private readonly archive: Archive,
    private readonly at: Span,
  ) {}

  fail(path: string, cause: string): never {
    throw InputError.of('file', `${path} ${cause}`, this.at);
  }

  has(path: string): boolean {
    return this.archive.has(path);
  }

  bytes(path: string, length?: number): Uint8Array {
    const bytes = this.archive.get(path) ?? this.fail(path, 'is missing');
    return length === undefined || bytes.length === length
      ? bytes
      : this.fail(path, `has ${bytes.length} bytes, where index.json calls for ${length}`);
  }

  /** Integers of 4 or 8 bytes, each below `end`. */
  indices(path: string, count: number, end: number, width = 8): Uint32Array {
    const view = this.view(path, count * width);
    return new Uint32Array(count).map((_, index) => {
      const value = view.getUint32(index * width, true);
      const isInside = value < end && (width === 4 || view.getUint32(index * width + 4, true) === 0);
      return isInside ? value : this.fail(path, `has at position ${index} a number that is not below ${end}`);
    });
  }

  /** Where the runs of `count` things start among `total` others. Without the file, each has one. */
  starts(path: string, count: number, total: number): Uint32Array {
    if (!this.has(path) && count === total) return new Uint32Array(count + 1).map((_, index) => index);
    const starts = this.indices(path, count + 1, total + 1);
    const isOrdered = starts.every((start, index) =>
      index === 0 ? start === 0 : start >= starts[index - 1],
    );
    return isOrdered && starts[count] === total ? starts : this.fail(path, `must rise from 0 to ${total}`);
  }

  /** Without the file, none is set. */
  flags(path: string, count: number): Uint8Array {
    const flags = new Uint8Array(count);
    if (!this.has(path)) return flags;
    const bytes = this.bytes(path);
    if (bytes.length !== Math.ceil(count / 8)) this.bytes(path, Math.ceil(count / 64) * 8);
    return flags.map((_, index) => (bytes[index >> 3] >> (index & 7)) & 1);
  }

  /** Indices into the pool. Only those that are `needed` must be numbers. */
  numbers(path: string, count: number, declared: Field, needed?: Uint8Array): Uint32Array {
    const { type, size } = declared.type();
    const isDouble = type === 'double' && size === 64;
    if (!isDouble && (type !== 'rational' || size % 128 !== 0 || size > MOST_RATIONAL_BITS))
      declared.fail('must be double, or rational in a multiple of 128 bits');
    const [bytes, view] = [this.bytes(path, (count * size) / 8), this.view(path)];
    return new Uint32Array(count).map((_, index) => {
      if (needed?.[index] === 0) return 0;
      if (isDouble) return this.ofDouble(path, view.getFloat64(index * 8, true));
      let key = '';
      for (let at = (index * size) / 8; at < ((index + 1) * size) / 8; at += 2)
        key += String.fromCharCode(view.getUint16(at, true));
      if (!this.fractions.has(key)) this.fractions.set(key, this.ofFraction(path, bytes, index * size, size));
      return this.fractions.get(key) as number;
    });
  }

  /** A double means exactly that double. */
  ofDouble(path: string, value: number): number {
    if (!Number.isFinite(value)) this.fail(path, `has the value ${value}`);
    if (!this.doubles.has(value))
      this.doubles.set(value, this.pool.intern(Interval.exactly(Rational.fromNumber(value))));
    return this.doubles.get(value) as number;
  }

  ofFraction(path: string, bytes: Uint8Array, first: number, size: number): number {
    const half = size / 2;
    const [top, bottom] = [
      BigInt.asIntN(half, bitsAt(bytes, first, half)),
      bitsAt(bytes, first + half, half),
    ];
    return bottom === 0n
      ? this.fail(path, 'has a denominator of 0')
      : this.pool.intern(Interval.exactly(Rational.of(top, bottom)));
  }

  strings(folder: string, count: number): string[] {
    const [bytes, decoder] = [
      this.archive.get(`${folder}/strings.bin`) ?? new Uint8Array(0),
      new TextDecoder(),
    ];
    const starts = this.starts(`${folder}/string-mapping.bin`, count, bytes.length);
    return Array.from({ length: count }, (_, index) =>
      decoder.decode(bytes.subarray(starts[index], starts[index + 1])),
    );
  }

  private view(path: string, length?: number): DataView {
    const { buffer, byteOffset, byteLength } = this.bytes(path, length);
    return new DataView(buffer, byteOffset, byteLength);
  }
}
