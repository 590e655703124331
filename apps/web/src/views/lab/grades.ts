import type { Grade } from '../../compute/lab/lab-runs.ts';

/** A grade has a sign as well as a colour. */
export const GRADE_SIGNS: Readonly<Record<Grade, string>> = { right: '✓', unknown: '?', wrong: '✗' };
