import { withRoom } from '@pincer/statespace';

/** Phrases are copied in words of this many bytes, so both ends need room for one more. No word of ASCII text is a NaN. */
const WORD = 8;
/** Beyond this, all phrases are forgotten. */
const MOST_BYTES = 1 << 20;
/** A column remembers up to 2^BITS texts. Keys of this many bits never displace each other. */
export const BITS = 12;

/** A part that every line has. */
export interface Column {
  /** Writes a number for each line of a block. Lines with the same one have the same text. */
  keys(into: Float64Array): void;
  /** In ASCII. */
  spell(key: number, line: number): string;
}

/** Keys, and for each where its text starts and ends. */
interface Memory {
  readonly keys: Float64Array;
  readonly spans: Int32Array;
}

/** Puts blocks of lines together as bytes. It has spelt most of their phrases before, and copies those. */
export class Phrases {
  private readonly memories: readonly Memory[];
  private readonly keys: Float64Array;
  /** The start and the end of each phrase of a block, in order. */
  private readonly spans: Int32Array;
  private spelt = new Uint8Array(1 << 12);
  private used = 0;
  private bytes = new Uint8Array(0);

  constructor(
    private readonly columns: readonly Column[],
    mostLines: number,
  ) {
    this.memories = columns.map(() => ({
      keys: new Float64Array(1 << BITS).fill(NaN),
      spans: new Int32Array(2 << BITS),
    }));
    this.keys = new Float64Array(mostLines);
    this.spans = new Int32Array(2 * mostLines * columns.length);
  }

  /** The bytes hold until the next block is asked for. */
  block(lines: number): Uint8Array {
    if (this.used > MOST_BYTES) {
      for (const { keys } of this.memories) keys.fill(NaN);
      this.used = 0;
    }
    let length = 0;
    this.columns.forEach((column, position) => {
      column.keys(this.keys);
      length += this.find(column, position, lines);
    });
    this.bytes = withRoom(this.bytes, length + WORD);
    const [from, to] = [new DataView(this.spelt.buffer), new DataView(this.bytes.buffer)];
    copy(from, this.spans, 2 * lines * this.columns.length, to);
    return this.bytes.subarray(0, length);
  }

  /** Notes the spans of a column, and gives their length. */
  private find(column: Column, position: number, lines: number): number {
    const { keys, spans } = this;
    const { keys: known, spans: knownSpans } = this.memories[position];
    const halves = new Int32Array(keys.buffer);
    const stride = 2 * this.columns.length;
    let length = 0;
    for (let line = 0, at = 2 * position; line < lines; line++, at += stride) {
      const key = keys[line];
      const place =
        (key | 0) === key
          ? key & ((1 << BITS) - 1)
          : Math.imul(halves[2 * line] ^ halves[2 * line + 1], 0x9e3779b1) >>> (32 - BITS);
      if (known[place] !== key) {
        known[place] = key;
        knownSpans[2 * place] = this.used;
        knownSpans[2 * place + 1] = this.keep(column.spell(key, line));
      }
      length += (spans[at + 1] = knownSpans[2 * place + 1]) - (spans[at] = knownSpans[2 * place]);
    }
    return length;
  }

  /** Gives where the text ends. */
  private keep(text: string): number {
    const { used } = this;
    const spelt = (this.spelt = withRoom(this.spelt, used + text.length + WORD));
    for (let index = 0; index < text.length; index++) spelt[used + index] = text.charCodeAt(index);
    return (this.used += text.length);
  }
}

function copy(from: DataView, spans: Int32Array, count: number, to: DataView): void {
  for (let index = 0, at = 0; index < count; index += 2) {
    const end = spans[index + 1];
    let next = spans[index];
    for (; next < end; next += WORD, at += WORD) to.setFloat64(at, from.getFloat64(next, true), true);
    at -= next - end;
  }
}
