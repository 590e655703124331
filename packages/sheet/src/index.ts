export { readHandIn } from './hand-in.ts';
export type { HandIn } from './hand-in.ts';
export { SHEET_LIMITS } from './limits.ts';
export { readSheet } from './read.ts';
export type * from './sheet.ts';
export { VIEW_NAMES } from './step.ts';
