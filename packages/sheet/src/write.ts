// What a page needs at once. None of it imports the Markdown reader or the model parser.
export { HAND_IN_VERSION, handInText } from './hand-in-text.ts';
export { SHEET_LIMITS } from './limits.ts';
export { pathBeside } from './paths.ts';
export { withStep } from './step-text.ts';
export type { Arrangement } from './step-text.ts';
