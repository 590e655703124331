import type { Answer, Sheet } from './sheet.ts';

export const HAND_IN_FORMAT = 'pincer-hand-in';
export const HAND_IN_VERSION = 1;

/** It holds no marks, which a grader would have no reason to believe. */
export function handInText(
  { id, title }: Pick<Sheet, 'id' | 'title'>,
  student: string,
  answers: ReadonlyMap<string, Answer>,
): string {
  const handIn = {
    format: HAND_IN_FORMAT,
    version: HAND_IN_VERSION,
    sheet: { id, title },
    student,
    answers: Object.fromEntries(answers),
  };
  return `${JSON.stringify(handIn, undefined, 2)}\n`;
}
