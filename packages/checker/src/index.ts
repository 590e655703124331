export { checkProperties, DEFAULT_SETTINGS } from './check.ts';
export type { Task } from './study.ts';
export { HeapFull } from './refusals.ts';
export type * from './result.ts';
export { constantCombinations } from './constants.ts';
export { certificateBytes, certificateLines } from './certificate/lines.ts';
export { strategyJson } from './strategy/export.ts';
