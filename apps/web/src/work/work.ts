import { z } from 'zod';

// Zod would probe for `eval`, which the page's content security policy forbids and reports.
z.config({ jitless: true });

/** The version of links, of autosaved records and of saved progress. */
export const FORMAT_VERSION = 1;
export const MOST_STATES = 50_000_000;
export const LONGEST_NAME = 200;

const name = z.string().min(1).max(LONGEST_NAME);
const file = z.object({ name, text: z.string() });
const texts = z.record(z.string(), z.string());

const settingsSchema = z.object({
  method: z.enum(['auto', 'iii', 'sii', 'sr-iii', 'sr-sii', 'svi', 'ovi', 'exact']),
  isa: z.enum(['default', 'x87', 'sse', 'avx512']),
  precision: z.enum(['single', 'double', 'extended']),
  epsilon: z.number().positive().max(1),
  absolute: z.boolean(),
  timeout: z.number().positive().optional(),
  maxStates: z.number().int().positive().max(MOST_STATES),
  strict: z.boolean(),
  strategy: z.boolean(),
});

export const workSchema = z
  .object({
    title: z.string().max(LONGEST_NAME),
    model: file,
    properties: file,
    constants: texts,
    /** What an experiment sweeps each constant over. */
    ranges: texts,
    settings: settingsSchema,
  })
  // A diagnostic finds its editor by the name of the file.
  .refine(({ model, properties }) => model.name !== properties.name);

/** Everything that a user makes: what is saved, shared and checked. */
export type Work = z.infer<typeof workSchema>;
export type WorkSettings = Work['settings'];

export const DEFAULT_SETTINGS: WorkSettings = {
  method: 'auto',
  isa: 'default',
  precision: 'double',
  epsilon: 1e-6,
  absolute: false,
  maxStates: 5_000_000,
  strict: false,
  strategy: false,
};

/** Stored or shared work that cannot be opened. The message completes "… cannot be opened:". */
export class UnreadableWork extends Error {}

export const DAMAGED = 'it is damaged or incomplete';

/** Reads the JSON of a share link or of an autosaved record, which both have a `version`. */
export function readVersioned<T>(json: string, schema: z.ZodType<T>): T {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    throw new UnreadableWork(DAMAGED);
  }
  const version = z.object({ version: z.number() }).safeParse(value).data?.version;
  if (version !== undefined && version > FORMAT_VERSION) {
    throw new UnreadableWork(
      `it was made by a newer Pincer (format ${version}, and this one reads ${FORMAT_VERSION})`,
    );
  }
  const parsed = schema.safeParse(value);
  if (version !== FORMAT_VERSION || !parsed.success) throw new UnreadableWork(DAMAGED);
  return parsed.data;
}

/** The text given for a constant, which may well be called `constructor`. */
export function textFor(values: Work['constants'], constant: string): string {
  return Object.hasOwn(values, constant) ? values[constant] : '';
}

export function sameModel(first: Work, second: Work): boolean {
  return (
    first.model.text === second.model.text &&
    JSON.stringify(first.constants) === JSON.stringify(second.constants)
  );
}

/** Whether a result for the one is a result for the other. */
export function sameQuestion(first: Work, second: Work): boolean {
  const settings = Object.keys(settingsSchema.shape) as (keyof WorkSettings)[];
  return (
    sameModel(first, second) &&
    first.properties.text === second.properties.text &&
    settings.every((setting) => first.settings[setting] === second.settings[setting])
  );
}
