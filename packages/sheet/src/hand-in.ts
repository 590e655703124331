import { InputError, startOf, type SourceFile } from '@pincer/language';
import { z } from 'zod';
import { HAND_IN_FORMAT, HAND_IN_VERSION } from './hand-in-text.ts';
import type { Answer } from './sheet.ts';

const headSchema = z.object({ format: z.literal(HAND_IN_FORMAT), version: z.number() });
const handInSchema = z.object({
  version: z.literal(HAND_IN_VERSION),
  sheet: z.object({ id: z.string(), title: z.string() }),
  student: z.string(),
  answers: z.record(z.string(), z.unknown()),
});
const answerSchema = z.union([z.string(), z.array(z.string())]);

export interface HandIn {
  readonly sheet: { readonly id: string; readonly title: string };
  readonly student: string;
  /** By the names of the exercises. */
  readonly answers: ReadonlyMap<string, Answer>;
  /** The exercises whose answers are damaged, which costs the others nothing. */
  readonly damaged: readonly string[];
}

/** Throws an `InputError` if nothing can be made of the file. */
export function readHandIn({ name, text }: SourceFile): HandIn {
  const refusal = (cause: string): InputError => InputError.of('file', cause, startOf(name));
  let value: unknown;
  try {
    value = JSON.parse(text);
  } catch {
    const isBegun = text.includes(HAND_IN_FORMAT);
    throw refusal(
      text.trim() === ''
        ? 'the file is empty'
        : isBegun
          ? 'it is cut short or was altered'
          : 'it is no hand-in',
    );
  }
  const version = headSchema.safeParse(value).data?.version;
  if (version === undefined) throw refusal('it is no hand-in');
  if (version > HAND_IN_VERSION)
    throw refusal(`it was made by a newer Pincer (format ${version}, and this one reads ${HAND_IN_VERSION})`);
  const { data, error } = handInSchema.safeParse(value);
  if (!data) throw refusal(`its field '${error.issues[0].path.join('.')}' is missing or was altered`);

  const answers = new Map<string, Answer>();
  const damaged: string[] = [];
  for (const [exercise, written] of Object.entries(data.answers)) {
    const answer = answerSchema.safeParse(written).data;
    if (answer === undefined) damaged.push(exercise);
    else answers.set(exercise, answer);
  }
  return { sheet: data.sheet, student: data.student, answers, damaged };
}
