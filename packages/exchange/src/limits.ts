import { InputError, type Span } from '@pincer/language';

const LIMITS = {
  states: { most: 20_000_000, of: 'states in a file' },
  branches: { most: 100_000_000, of: 'choices or branches in a file' },
  cells: { most: 400_000_000, of: 'values of variables, labels and rewards in a file' },
  columns: { most: 10_000, of: 'variables, labels and rewards in a file' },
  archive: { most: 2 ** 30, of: 'bytes in an unpacked UMB file' },
  digits: { most: 100_000, of: 'characters in a number, its exponent written out' },
} as const;

export function checkLimit(limit: keyof typeof LIMITS, amount: number, at: Span): void {
  const { most, of } = LIMITS[limit];
  if (amount > most)
    throw InputError.of('limit', `this exceeds the limit of ${most.toLocaleString('en')} ${of}`, at);
}

/** Counts the columns of a table before they are made, as a short file may ask for any number. */
export class Columns {
  private count = 0;
  private cells = 0;

  admit(length: number, at: Span): number {
    checkLimit('columns', ++this.count, at);
    checkLimit('cells', (this.cells += length), at);
    return length;
  }
}
