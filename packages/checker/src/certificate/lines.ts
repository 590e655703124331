import { withRoom } from '@pincer/statespace';
import type { Certificate, Result, Side } from '../result.ts';

const VERSION = 1;
const BLOCK = 256;
/** Of an integer below 2^53, with its sign and what follows it. */
const INTEGER_BYTES = 18;
const COMMA = 0x2c;
const MINUS = 0x2d;
const DIGIT_ZERO = 0x30;

type Remarks = Pick<Result, 'property' | 'constants'>;

/** The lines of a certificate's file, without their ends. */
export function* certificateLines(certificate: Certificate, remarks: Remarks): Generator<string> {
  const decoder = new TextDecoder();
  for (const piece of certificateBytes(certificate, remarks))
    yield* decoder.decode(piece).split('\n').slice(0, -1);
}

/**
 * The file in pieces of whole lines, each of which holds only until the next is asked for. Joining strings would take
 * longer than the check.
 */
export function* certificateBytes(
  certificate: Certificate,
  { property, constants }: Remarks,
): Generator<Uint8Array> {
  const { space } = certificate;
  const { variables } = space.model;
  const own = variables.flatMap(({ isTransient }, variable) => (isTransient ? [] : [variable]));
  const names = own.map((variable) => variables[variable].name);
  const head = { format: 'pincer-certificate', version: VERSION, property, constants, variables: names };
  yield new TextEncoder().encode(`${JSON.stringify(head)}\n`);

  const writer = new LineWriter(certificate, own);
  for (let from = 0; from < space.states; from += BLOCK)
    yield writer.block(from, Math.min(from + BLOCK, space.states));
}

/** Writes an integer, and gives the position after it. */
function putInteger(bytes: Uint8Array, at: number, value: number): number {
  if (value < 0) bytes[at++] = MINUS;
  let rest = Math.abs(value);
  let end = at + 1;
  for (let power = 10; power <= rest; power *= 10) end++;
  for (let place = end - 1; place >= at; place--, rest = Math.floor(rest / 10))
    bytes[place] = DIGIT_ZERO + (rest % 10);
  return end;
}

/** A state's line has only ASCII. */
class LineWriter {
  private bytes = new Uint8Array(1 << 16);
  private length = 0;
  private readonly types: readonly string[];
  private readonly isInteger: Uint8Array;
  /** A block's values of one variable after the other. */
  private readonly columns: Float64Array;

  constructor(
    private readonly certificate: Certificate,
    private readonly variables: readonly number[],
  ) {
    this.types = variables.map((variable) => certificate.space.model.variables[variable].type);
    this.isInteger = Uint8Array.from(this.types, (type) => Number(type === 'int'));
    this.columns = new Float64Array(BLOCK * variables.length);
  }

  block(from: number, to: number): Uint8Array {
    const { space, isListed } = this.certificate;
    this.variables.forEach((variable, position) =>
      space.column(variable, from, to, this.columns.subarray(BLOCK * position)),
    );
    this.length = 0;
    for (let state = from; state < to; state++) if (isListed[state]) this.line(state, state - from);
    return this.bytes.subarray(0, this.length);
  }

  private line(state: number, row: number): void {
    this.text('[[');
    for (
      let position = this.integers(0, row);
      position < this.types.length;
      position = this.integers(position + 1, row)
    ) {
      const stored = this.columns[BLOCK * position + row];
      if (this.types[position] === 'bool') this.text(stored === 1 ? 'true,' : 'false,');
      else this.text(`"${this.certificate.space.numbers[stored].toString()}",`);
    }
    // The last value has no comma.
    if (this.types.length > 0) this.length--;
    this.text('],"');
    this.side('lower', state);
    this.text(',"');
    this.side('upper', state);
    this.text(']\n');
  }

  /** Writes the variables from a position on, each with a comma, up to the first that is no integer. Gives its position. */
  private integers(position: number, row: number): number {
    const { columns, isInteger } = this;
    const bytes = this.reserve(INTEGER_BYTES * isInteger.length);
    let at = this.length;
    for (; position < isInteger.length && isInteger[position] === 1; position++) {
      const value = columns[BLOCK * position + row];
      if (value >= 0 && value < 10) bytes[at++] = DIGIT_ZERO + value;
      else at = putInteger(bytes, at, value);
      bytes[at++] = COMMA;
    }
    this.length = at;
    return position;
  }

  private side(side: Side, state: number): void {
    const rank = this.certificate.rank(side, state);
    this.text(this.certificate.text(side, state));
    this.text(rank === Infinity ? '",null' : '",');
    if (rank !== Infinity) this.length = putInteger(this.reserve(INTEGER_BYTES), this.length, rank);
  }

  private text(text: string): void {
    const bytes = this.reserve(text.length);
    const { length } = this;
    for (let index = 0; index < text.length; index++) bytes[length + index] = text.charCodeAt(index);
    this.length += text.length;
  }

  private reserve(more: number): Uint8Array {
    if (this.length + more > this.bytes.length) this.bytes = withRoom(this.bytes, this.length + more);
    return this.bytes;
  }
}
