import { Interval, Rational } from '@pincer/numeric';
import { withRoom } from '../growth.ts';
import { FIRST_ORIGINS, type Making } from '../origins.ts';
import type { Successors } from '../successors.ts';

// Each thread numbers exact numbers and origins as it comes upon them. A helper writes its new ones to a journal in
// shared memory, as lines of JSON. The search reads up to the batch that it adopts, and so comes upon the same ones in
// the same order as if it had expanded that batch itself.

export const JOURNAL_BYTES = 1 << 24;

type Tables = Pick<Successors, 'layout' | 'origins'>;

interface Line {
  /** The one bound of an exact number, or the two of an enclosure. */
  readonly numbers: string[][];
  readonly origins: Making[];
}

export class JournalWriter {
  length = 0;
  private numbers = 0;
  private origins = FIRST_ORIGINS.length;

  constructor(
    private readonly memory: SharedArrayBuffer,
    private readonly tables: Tables,
  ) {}

  /** Writes what is new. False if the journal is full. */
  update(): boolean {
    const { layout, origins } = this.tables;
    const { values } = layout.table;
    if (this.numbers === values.length && this.origins === origins.count) return true;
    const line: Line = {
      numbers: values.slice(this.numbers).map(({ lower, upper }) => [...new Set([lower, upper])].map(String)),
      origins: Array.from({ length: origins.count - this.origins }, (_, index) =>
        origins.makingOf(this.origins + index),
      ),
    };
    const bytes = new TextEncoder().encode(`${JSON.stringify(line)}\n`);
    if (this.length + bytes.length > this.memory.byteLength) return false;
    new Uint8Array(this.memory).set(bytes, this.length);
    this.length += bytes.length;
    [this.numbers, this.origins] = [values.length, origins.count];
    return true;
  }
}

export class JournalReader {
  /** For each of the helper's indices, that in the reader's tables. */
  numbers = new Int32Array(0);
  origins = Int32Array.from(FIRST_ORIGINS);
  private readonly known = { bytes: 0, numbers: 0, origins: FIRST_ORIGINS.length };

  constructor(
    readonly memory: SharedArrayBuffer,
    private readonly tables: Tables,
  ) {}

  /** Throws an `ArithmeticError` if the table of numbers is full. */
  readUpTo(length: number): void {
    const { known, tables } = this;
    if (length === known.bytes) return;
    // Browsers decode no shared memory.
    const text = new TextDecoder().decode(new Uint8Array(this.memory).slice(known.bytes, length));
    known.bytes = length;
    for (const line of text.trimEnd().split('\n')) {
      const { numbers, origins } = JSON.parse(line) as Line;
      this.numbers = withRoom(this.numbers, known.numbers + numbers.length);
      this.origins = withRoom(this.origins, known.origins + origins.length);
      for (const bounds of numbers) {
        const [lower, upper = lower] = bounds.map((bound) => Rational.parse(bound) as Rational);
        this.numbers[known.numbers++] = tables.layout.table.intern(Interval.between(lower, upper));
      }
      for (const making of origins)
        this.origins[known.origins++] = tables.origins.remake(making, this.origins);
    }
  }
}
