import { z } from 'zod';
import type { Store } from './shelf.ts';
import { FORMAT_VERSION, readVersioned } from './work.ts';

const PREFIX = 'pincer.progress.';

const attemptSchema = z.object({
  name: z.string(),
  answer: z.union([z.string(), z.array(z.string()).readonly()]).optional(),
  /** How many hints have been unfolded. */
  hints: z.number().optional(),
  /** Of this answer, to that edition of the exercise. */
  judged: z
    .object({
      edition: z.string(),
      mark: z.enum(['right', 'wrong', 'unknown', 'missing']),
      reason: z.string().optional(),
      witness: z.array(z.string()).readonly().optional(),
    })
    .optional(),
});

const progressSchema = z.object({ student: z.string(), exercises: z.array(attemptSchema) });

export type Attempt = z.infer<typeof attemptSchema>;
/** What a student has done on one sheet. Answers to exercises that have since gone are kept. */
export type Progress = z.infer<typeof progressSchema>;

export const NO_PROGRESS: Progress = { student: '', exercises: [] };

/** Throws `UnreadableWork` for a damaged or newer record. */
export function readProgress(store: Store, sheet: string): Progress {
  const json = store.getItem(PREFIX + sheet);
  return json === null ? NO_PROGRESS : readVersioned(json, progressSchema);
}

export function writeProgress(store: Store, sheet: string, progress: Progress): void {
  store.setItem(PREFIX + sheet, JSON.stringify({ version: FORMAT_VERSION, ...progress }));
}

export function attemptAt({ exercises }: Progress, name: string): Attempt | undefined {
  return exercises.find((attempt) => attempt.name === name);
}

export function withAttempt(progress: Progress, name: string, change: Partial<Attempt>): Progress {
  const others = progress.exercises.filter((attempt) => attempt.name !== name);
  return { ...progress, exercises: [...others, { ...attemptAt(progress, name), ...change, name }] };
}
