import { checkProperties } from '@pincer/checker';
import type { Analysis, Environment, Outcome, Settings, Task } from '@pincer/checker';
import type { Problem, SolveOptions, Solver } from '@pincer/solver';
import { MAX_SPACE_BYTES } from '../../work/limits.ts';
import { answered } from './answer.ts';
import { solvingOf, type Solving } from './subject.ts';
import { propertyAt, settingsOf, taskOf, type FurtherRun, type Job } from './task.ts';

/** Checks a task of one property. */
export async function checkOne(task: Task, settings: Settings, environment: Environment): Promise<Outcome> {
  for await (const outcome of checkProperties(task, settings, {
    maxBytes: MAX_SPACE_BYTES,
    ...environment,
  })) {
    return outcome;
  }
  throw new RangeError('the task has no property');
}

export async function checkFurther(
  { work, property, isPartial, timeout }: FurtherRun,
  changes: Partial<Settings>,
  job: Job,
): Promise<Extract<Outcome, { kind: 'answer' }>> {
  const settings = settingsOf(work, { partial: isPartial, ...(timeout && { timeout }), ...changes });
  const outcome = answered(await checkOne(taskOf(work, [propertyAt(work, property)]), settings, job));
  job.signal.throwIfAborted();
  return outcome;
}

/** The outermost operator as the checker hands it to an engine, its proven start included. */
export interface Handover {
  readonly analysis: Analysis;
  readonly problem: Problem;
  readonly options: SolveOptions;
}

const UNSWEPT: Readonly<Record<Solving, string>> = {
  'fixed point': 'the graph alone decides this property, so nothing is swept',
  'by steps': 'a bounded property is solved step by step, not swept to a fixed point',
  'over time': 'a bound on continuous time is solved by uniformisation, not swept to a fixed point',
  'on a product':
    'a nested path is swept on the product with its automaton, whose states are not the model’s',
  'long run': 'the long run is not swept as one system of equations',
};

/** Follows a check up to the handover and ends it there. Throws, saying why, if there is nothing to sweep. */
export async function handoverOf(task: Task, settings: Settings, { solver, signal }: Job): Promise<Handover> {
  const reached = new AbortController();
  let analysis: Analysis | undefined;
  let handover: Handover | undefined;
  const listening: Solver = {
    engine: solver.engine,
    variants: solver.variants,
    solve(problem, options, onProgress, solving) {
      if (analysis && problem.target === analysis.problem?.target) {
        handover ??= { analysis, problem, options };
        reached.abort();
      }
      return solver.solve(problem, options, onProgress, solving);
    },
  };
  const trace = (found: Analysis): Uint32Array => {
    analysis = found;
    if (solvingOf(found) !== 'fixed point') reached.abort();
    return new Uint32Array(0);
  };
  const environment = { solver: listening, signal: AbortSignal.any([signal, reached.signal]), trace };
  answered(await checkOne(task, settings, environment));
  signal.throwIfAborted();
  const solving = solvingOf(analysis);
  if (!solving) throw new Error('this property is not one P, R or S operator');
  if (solving !== 'fixed point' || !handover) throw new Error(UNSWEPT[solving]);
  return handover;
}
