import type { Result, Settings, Task } from '@pincer/checker';
import { InputError } from '@pincer/language';
import { FRACTIONS } from '../../work/limits.ts';
import { solverFor } from '../engine/solvers.ts';
import { checkOne } from './single.ts';

/**
 * Adds the exact value to the result of a task's one property, where fractions reach it quickly. The try is limited
 * in operations and always runs in WebAssembly, so it ends alike on every machine, whichever engine iterated.
 */
export async function withFraction(
  result: Result,
  task: Task,
  settings: Settings,
  signal: AbortSignal,
): Promise<Result> {
  const { sound, verdict, exact, status, states } = result;
  const isBounded = sound && verdict === undefined && (status === 'converged' || status === 'stalled');
  if (!isBounded || exact !== undefined || settings.method === 'exact') return result;
  if (states > FRACTIONS.states || settings.partial) return result;
  const exactly: Settings = {
    ...settings,
    method: 'exact',
    isa: 'default',
    precision: 'double',
    strategy: false,
    everyState: false,
    timeout: undefined,
    maxWork: FRACTIONS.work,
  };
  try {
    const outcome = await checkOne(task, exactly, { solver: await solverFor(undefined), signal });
    if (outcome.kind === 'refusal' || outcome.result.status !== 'exact') return result;
    return { ...result, exact: outcome.result.exact, printed: outcome.result.printed };
  } catch (error) {
    if (error instanceof InputError) return result;
    throw error;
  }
}
