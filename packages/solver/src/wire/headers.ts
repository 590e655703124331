import * as z from 'zod';

/** Rises with every change that a peer cannot ignore. The `type` and `version` of `hello` never change. */
export const WIRE_VERSION = 1;
export const DEFAULT_PORT = 7463;
export const SOLVE_PATH = '/solve';
/** Over HTTP: 204 if the asking page may connect, and otherwise 403. */
export const PRESENCE_PATH = '/presence';

const HEADER_CHARACTERS = 2 ** 14;

/** The peer does not keep to the format, so that nothing more on its socket can be trusted. */
export class WireError extends Error {}

export const count = z.int().nonnegative();

export const variantFields = {
  method: z.enum(['auto', 'iii', 'sii', 'sr-iii', 'sr-sii', 'svi', 'ovi']),
  isa: z.enum(['default', 'x87', 'sse', 'avx512']),
  precision: z.enum(['single', 'double', 'extended']),
};

const engine = z.enum(['native', 'wasm']);
const status = {
  ...variantFields,
  engine,
  sound: z.boolean(),
  available: z.boolean(),
  reason: z.string().optional(),
};
const hello = { type: z.literal('hello'), version: count };

/** What announces a parcel. `head` is read later, as a fault in it concerns only its job. */
const parcel = { job: count, head: z.unknown(), arrays: count, bytes: count };

// Making an object schema tries `new Function`, so they are all lazy: a page that forbids it can say so first.
const greeting = z.lazy(() => z.object(hello));

const request = z.lazy(() =>
  z.discriminatedUnion('type', [
    z.object({ type: z.literal('solve'), ...parcel }),
    z.object({ type: z.literal('cancel'), job: count }),
  ]),
);

const reply = z.lazy(() =>
  z.discriminatedUnion('type', [
    z.object({
      ...hello,
      solver: z.union([
        z.object({ engine, variants: z.array(z.object(status)), hasSeries: z.boolean().optional() }),
        z.object({ missing: z.string() }),
      ]),
    }),
    z.object({ type: z.literal('credit'), bytes: count }),
    z.object({ type: z.literal('progress'), ...parcel }),
    z.object({ type: z.literal('solution'), ...parcel }),
    z.object({ type: z.literal('withdrawn'), job: count }),
    z.object({
      type: z.literal('error'),
      job: count,
      code: z.enum(['unavailable', 'invalid', 'limit', 'disconnected', 'fault']),
      message: z.string(),
    }),
  ]),
);

export type Request = z.infer<typeof request>;
export type Reply = z.infer<typeof reply>;

/** Throws a `WireError` that names the first field at fault. */
export function conform<T>(schema: z.ZodType<T>, value: unknown): T {
  const { data, error } = schema.safeParse(value);
  if (error) throw new WireError(`${error.issues[0].path.join('.') || 'the header'} is malformed`);
  return data;
}

function parse(text: string): unknown {
  if (text.length > HEADER_CHARACTERS) throw new WireError('a header is too long');
  try {
    return JSON.parse(text);
  } catch {
    throw new WireError('a header is not JSON');
  }
}

export function readRequest(text: string): Request {
  return conform(request, parse(text));
}

export function readReply(text: string): Reply {
  return conform(reply, parse(text));
}

/** The version that a companion's first header states, whatever else that version puts in it. */
export function readVersion(text: string): number {
  return conform(greeting, parse(text)).version;
}
