import { DEFAULT_LIMITS, Grader } from '@pincer/grader';
import type { Answer, Exercise } from '@pincer/sheet';
import { MAX_SPACE_BYTES } from '../../work/limits.ts';
import { begin } from '../check/job.ts';

/** Always in WebAssembly, so that a companion that comes or goes changes no mark. */
async function grader(): Promise<Grader> {
  return new Grader({ ...(await begin(undefined)), maxBytes: MAX_SPACE_BYTES }, DEFAULT_LIMITS);
}

export const gradingCalls = {
  judge: async (exercise: Exercise, answer: Answer | undefined) => (await grader()).judge(exercise, answer),
  audit: async (exercise: Exercise) => (await grader()).audit(exercise),
};
