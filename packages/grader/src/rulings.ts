import { abridged, InputError, type Diagnostic } from '@pincer/language';
import type { Judgement } from '@pincer/sheet';

const LONGEST_REASON = 600;

export const RIGHT: Judgement = { mark: 'right' };

export function wrong(reason: string, witness?: readonly string[]): Judgement {
  return { mark: 'wrong', reason: abridged(reason, LONGEST_REASON), ...(witness?.length && { witness }) };
}

/** The checker cannot tell whether the answer is right. The message is a sentence. */
export class Undecided extends Error {}

/** The lecturer's own text cannot be checked. */
export class FaultyExercise extends Error {}

export function firstError({ diagnostics }: InputError): Diagnostic {
  return diagnostics.find(({ severity }) => severity === 'error') ?? diagnostics[0];
}

/** What Pincer refuses for its size, or lacks the means for, may still be right. */
export function isBeyondUs({ code, isImprecise }: Diagnostic): boolean {
  return code === 'limit' || code === 'unsupported' || isImprecise === true;
}

/** Runs work on the lecturer's texts alone, so that no fault in them counts against the student. */
export async function ofLecturer<T>(work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    throw error instanceof InputError ? new FaultyExercise(firstError(error).message) : error;
  }
}
