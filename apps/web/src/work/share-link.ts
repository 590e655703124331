import { Gunzip, gzipSync, strFromU8, strToU8 } from 'fflate';
import { z } from 'zod';
import { MOST_RIVALS } from './limits.ts';
import { sheetFileSchema, type SheetFile } from './sheet-file.ts';
import { DAMAGED, FORMAT_VERSION, readVersioned, UnreadableWork, workSchema } from './work.ts';

const PREFIX = { work: '#share=', sheet: '#handout=' };
export const MAX_UNPACKED_BYTES = 4_000_000;
/** Browsers refuse addresses of about twice this length. */
const MAX_LINK_CHARACTERS = 1_000_000;
/** Deflate expands at most about a thousandfold, so one slice cannot overshoot the limit by much. */
const SLICE_BYTES = 512;
/** A gzip stream ends with the checksum and the length of its contents. */
const TRAILER_BYTES = 8;

const { method, isa, precision } = workSchema.shape.settings.shape;

/** What the chart compares and the graph marks. */
const lookSchema = z.object({
  rivals: z.array(z.union([z.literal('classic'), z.object({ method, isa, precision })])).max(MOST_RIVALS),
  overlays: z.object({
    goal: z.boolean(),
    prob0: z.boolean(),
    prob1: z.boolean(),
    endComponents: z.enum(['hidden', 'marked', 'collapsed']),
  }),
});

/** `place` is what follows the `#` in the page's own address. Readers that do not know it, or `look`, pass over them. */
const linkSchema = z.object({ work: workSchema, place: z.string().optional(), look: lookSchema.optional() });
const sheetLinkSchema = z.object({ sheet: sheetFileSchema });

export type Link = z.infer<typeof linkSchema>;

export function isShareFragment(fragment: string): boolean {
  return fragment.startsWith(PREFIX.work);
}

export function isSheetFragment(fragment: string): boolean {
  return fragment.startsWith(PREFIX.sheet);
}

/** The fragment of a share link, which no server ever sees; undefined if the work is too large for one. */
export function packLink(link: Link): string | undefined {
  return pack(PREFIX.work, link);
}

export function packSheet(sheet: SheetFile): string | undefined {
  return pack(PREFIX.sheet, { sheet });
}

/** Both throw `UnreadableWork`. */
export function unpackLink(fragment: string): Link {
  return unpack(fragment.slice(PREFIX.work.length), linkSchema);
}

export function unpackSheet(fragment: string): SheetFile {
  return unpack(fragment.slice(PREFIX.sheet.length), sheetLinkSchema).sheet;
}

function pack(prefix: string, contents: object): string | undefined {
  const bytes = strToU8(JSON.stringify({ version: FORMAT_VERSION, ...contents }));
  if (bytes.length > MAX_UNPACKED_BYTES) return undefined;
  const base64 = btoa(strFromU8(gzipSync(bytes, { mtime: 0 }), true));
  const fragment = prefix + base64.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return fragment.length > MAX_LINK_CHARACTERS ? undefined : fragment;
}

function unpack<T>(packed: string, schema: z.ZodType<T>): T {
  let json: string;
  try {
    const base64 = packed.replaceAll('-', '+').replaceAll('_', '/');
    json = strFromU8(inflate(strToU8(atob(base64), true)));
  } catch (error) {
    throw error instanceof UnreadableWork ? error : new UnreadableWork(DAMAGED);
  }
  return readVersioned(json, schema);
}

function inflate(packed: Uint8Array): Uint8Array {
  const buffer = new Uint8Array(MAX_UNPACKED_BYTES);
  let length = 0;
  const stream = new Gunzip((chunk) => {
    if (length + chunk.length > MAX_UNPACKED_BYTES) {
      throw new UnreadableWork(`it unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 1e6} MB`);
    }
    buffer.set(chunk, length);
    length += chunk.length;
  });
  for (let at = 0; at < packed.length; at += SLICE_BYTES) {
    stream.push(packed.subarray(at, at + SLICE_BYTES), at + SLICE_BYTES >= packed.length);
  }
  // fflate writes checksums but reads none, and one wrong character could otherwise change a probability.
  const bytes = buffer.subarray(0, length);
  const trailerOf = (gzip: Uint8Array): string => gzip.subarray(-TRAILER_BYTES).join();
  if (trailerOf(gzipSync(bytes, { level: 0 })) !== trailerOf(packed)) throw new UnreadableWork(DAMAGED);
  return bytes;
}
