import { closeSync, existsSync, openSync, readSync, writeFileSync } from 'node:fs';
import { isArchive, PART_EXTENSIONS, unpack, type ModelFile } from '@pincer/exchange';
import { decodeText, InputError, startOf, type SourceFile } from '@pincer/language';

/** Room for the longest text that the parsers accept, in any encoding. */
const MAX_FILE_BYTES = 128 * 2 ** 20;
const MAX_ARCHIVE_BYTES = 2 ** 30;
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
function readBytes(name: string, limitOf: (start: Uint8Array) => number): Buffer<ArrayBuffer> {
  return withFile(name, 'r', (descriptor) => {
    const pieces: Buffer[] = [];
    let limit = MAX_FILE_BYTES;
    for (let size = 0; size <= limit;) {
      const piece = Buffer.allocUnsafe(1 << 18);
      const length = readSync(descriptor, piece);
      if (length === 0) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, length));
      if (size === 0) limit = limitOf(pieces[0]);
      size += length;
    }
    throw InputError.of('limit', `the file is larger than ${limit / 2 ** 20} MB`, startOf(name));
  });
}

export function readSource(name: string, maxBytes = MAX_FILE_BYTES): SourceFile {
  return { name, text: decodeText(readBytes(name, () => maxBytes)) };
}

/** A text, a UMB file, or a `.tra` file with the parts that lie beside it. */
export async function readModel(name: string): Promise<ModelFile> {
  const bytes = readBytes(name, (start) => (isArchive(start) ? MAX_ARCHIVE_BYTES : MAX_FILE_BYTES));
  if (isArchive(bytes) || /\.umb$/i.test(name)) return { name, text: '', archive: await unpack(name, bytes) };
  return { name, text: decodeText(bytes), parts: partsBeside(name).map((part) => readSource(part)) };
}

/** For `m.tra`: `m.lab` and the like, and as PRISM numbers several rewards, `m1.srew` and so on, unless there is an `m1.tra`. */
export function partsBeside(name: string): string[] {
  const stem = /^(.*)\.tra$/is.exec(name)?.[1];
  if (stem === undefined) return [];
  const parts = PART_EXTENSIONS.map((extension) => `${stem}.${extension}`).filter(existsSync);
  for (let number = 1; !existsSync(`${stem}${number}.tra`); number++) {
    const rewards = ['srew', 'trew'].map((extension) => `${stem}${number}.${extension}`).filter(existsSync);
    if (rewards.length === 0) break;
    parts.push(...rewards);
  }
  return parts;
}

export function writeBytes(name: string, pieces: Iterable<Uint8Array>): void {
  withFile(name, 'w', (descriptor) => {
    for (const piece of pieces) writeFileSync(descriptor, piece);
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
