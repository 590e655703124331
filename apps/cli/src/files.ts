import { closeSync, openSync, readSync, writeFileSync } from 'node:fs';
import { decodeText, InputError, startOf, type SourceFile } from '@pincer/language';

/** Room for the longest text that the parsers accept, in any encoding. */
const MAX_FILE_BYTES = 128 * 2 ** 20;
const MAX_LINE = 2 ** 24;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'there is no such file or folder',
  EISDIR: 'it is a folder',
  EACCES: 'permission is denied',
  ENOSPC: 'the disk is full',
};

function withFile<T>(name: string, mode: 'r' | 'w', use: (descriptor: number) => T): T {
  let descriptor: number | undefined;
  try {
    return use((descriptor = openSync(name, mode)));
  } catch (error) {
    const { code, syscall } = error as NodeJS.ErrnoException;
    if (!syscall || !code) throw error;
    throw InputError.of(
      'file',
      `cannot ${mode === 'r' ? 'read' : 'write'} this file: ${CAUSES[code] ?? code}`,
      startOf(name),
    );
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** Reads in pieces, so that a pipe works and an endless one ends at the limit. */
export function readSource(name: string): SourceFile {
  return withFile(name, 'r', (descriptor) => {
    const pieces: Buffer[] = [];
    for (let size = 0; size <= MAX_FILE_BYTES;) {
      const piece = Buffer.allocUnsafe(1 << 18);
      const length = readSync(descriptor, piece);
      if (length === 0) return { name, text: decodeText(Buffer.concat(pieces)) };
      pieces.push(piece.subarray(0, length));
      size += length;
    }
    throw InputError.of('limit', `the file is larger than ${MAX_FILE_BYTES / 2 ** 20} MB`, startOf(name));
  });
}

/** Reads UTF-8 a line at a time, so that the file may be larger than any string. */
export function withLines<T>(name: string, use: (lines: Iterable<string>) => T): T {
  function* linesOf(descriptor: number): Generator<string> {
    const [piece, decoder] = [Buffer.allocUnsafe(1 << 18), new TextDecoder()];
    let rest = '';
    for (let length; (length = readSync(descriptor, piece)) > 0;) {
      const lines = decoder.decode(piece.subarray(0, length), { stream: true }).split('\n');
      lines[0] = rest + lines[0];
      rest = lines.pop() as string;
      if (rest.length > MAX_LINE)
        throw InputError.of('limit', `a line is longer than ${MAX_LINE} characters`, startOf(name));
      yield* lines;
    }
    yield rest;
  }
  return withFile(name, 'r', (descriptor) => use(linesOf(descriptor)));
}

export function writePieces(name: string, pieces: Iterable<string>, ending = ''): void {
  withFile(name, 'w', (descriptor) => {
    let pending = '';
    for (const piece of pieces) {
      if ((pending += piece + ending).length < 1 << 16) continue;
      writeFileSync(descriptor, pending);
      pending = '';
    }
    writeFileSync(descriptor, pending);
  });
}
