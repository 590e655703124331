export { intervalAt } from './bounds.ts';
export { FIRST_STATE, ONE, REWARD, ZERO } from './problem.ts';
export type { Bounds, Epochs, Problem, Series } from './problem.ts';
export { SolverError } from './solver.ts';
export type * from './solver.ts';
export { createSolver } from './driver.ts';
export type * from './kernel.ts';
export { traceSweep, traceUpdate } from './update.ts';
export type { BranchStep, Rounding, Side, UpdateSteps } from './update.ts';
export { LIMITS, validateProblem } from './validate.ts';
export type { Screen } from './validate-rows.ts';
export {
  AUTO,
  describeVariant,
  isPaperVariant,
  isSound,
  PAPER_VARIANTS,
  sameVariant,
  VARIANTS,
} from './variants.ts';
