export type { Audit } from './grader.ts';
export { Grader } from './grader.ts';
export { DEFAULT_LIMITS } from './limits.ts';
export type { Limits } from './limits.ts';
