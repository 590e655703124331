import { InputError, startOf } from '@pincer/language';
import { checkLimit } from '../limits.ts';

/** The files of a UMB archive, by their paths. */
export type Archive = ReadonlyMap<string, Uint8Array>;

const MAGIC = {
  gzip: { at: 0, bytes: [0x1f, 0x8b, 0x08] },
  xz: { at: 0, bytes: [0xfd, 0x37, 0x7a, 0x58, 0x5a, 0x00] },
  tar: { at: 257, bytes: [0x75, 0x73, 0x74, 0x61, 0x72] },
};

const is = (kind: keyof typeof MAGIC, file: Uint8Array): boolean =>
  MAGIC[kind].bytes.every((byte, index) => file[MAGIC[kind].at + index] === byte);

/** By the first bytes. A text may have the letters of tar's mark, but no zero in front of them. */
export function isArchive(file: Uint8Array): boolean {
  return is('gzip', file) || is('xz', file) || (is('tar', file) && file[MAGIC.tar.at - 1] === 0);
}

/** Throws an `InputError` for a damaged file. */
export async function unpack(name: string, file: Uint8Array<ArrayBuffer>): Promise<Archive> {
  const { unpackTar } = await import('modern-tar');
  try {
    const entries = await unpackTar(is('gzip', file) || is('xz', file) ? await expand(name, file) : file, {
      strict: true,
    });
    return new Map(
      entries.flatMap(({ header, data }) => (data ? [[header.name.replace(/^\.?\//, ''), data]] : [])),
    );
  } catch (error) {
    if (error instanceof InputError) throw error;
    throw InputError.of('file', 'this is no UMB file, or it is damaged or cut short', startOf(name));
  }
}

async function expand(name: string, file: Uint8Array<ArrayBuffer>): Promise<Uint8Array> {
  const packed = new Blob([file]).stream();
  const stream = is('gzip', file)
    ? packed.pipeThrough(new DecompressionStream('gzip'))
    : new (await import('xz-decompress')).default.XzReadableStream(packed);
  const reader = stream.getReader();
  const pieces: Uint8Array<ArrayBuffer>[] = [];
  try {
    for (let size = 0, piece; !(piece = await reader.read()).done;) {
      checkLimit('archive', (size += piece.value.length), startOf(name));
      pieces.push(piece.value.slice());
    }
  } finally {
    await reader.cancel().catch(() => undefined);
  }
  return new Uint8Array(await new Blob(pieces).arrayBuffer());
}

/** A plain tar file. The same files give the same bytes. */
export async function pack(archive: Archive): Promise<Uint8Array> {
  const { packTar } = await import('modern-tar');
  return packTar(
    Array.from(archive, ([name, body]) => ({
      header: { name, size: body.length, mtime: new Date(0) },
      body,
    })),
  );
}
