import { certificateLines, checkProperties, type Activity } from '@pincer/checker';
import { unpack } from '@pincer/exchange';
import { formatDiagnostic, InputError, type Diagnostic } from '@pincer/language';
import { toDecimal } from '@pincer/numeric';
import { intervalAt, SolverError } from '@pincer/solver';
import type * as Public from '../pincer.d.ts';
import { loadSolver } from './engines.ts';
import { memory } from './memory.ts';
import { settingsOf, tasksOf, THREADS } from './request.ts';
import { shardOf } from './shard.ts';
import { startThread } from './threads.ts';

export class PincerError extends Error implements Public.PincerError {
  override readonly name = 'PincerError';

  constructor(
    message: string,
    readonly problems: readonly Public.Problem[] = [],
  ) {
    super(message);
  }
}

function problemOf({ code, message, at: { file, line, column }, path }: Diagnostic): Public.Problem {
  return { code, message, file, line, column, ...(path && { path }) };
}

function errorOf(diagnostics: readonly Diagnostic[]): PincerError {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  return new PincerError(errors.map(formatDiagnostic).join('\n'), errors.map(problemOf));
}

function progressOf(activity: Activity): Public.Progress {
  if (activity.phase === 'explore') return activity;
  // Programs rely on the set of phases, in which elimination stands for any strategy iteration in floats.
  const phase = activity.phase === 'proposal' ? 'elimination' : activity.phase;
  const progress = { phase, property: activity.entry.name };
  const latest =
    activity.phase === 'iteration' && activity.traced.length > 0 && activity.progress.samples.at(-1);
  if (!latest) return progress;
  const { lower, upper } = intervalAt(latest.bounds, 0);
  return {
    ...progress,
    sweeps: latest.sweep,
    lower: toDecimal(lower, 'down'),
    upper: toDecimal(upper, 'up'),
  };
}

export const check: typeof Public.check = async (options) => {
  const { model, properties, onProgress, onWarning, onCertificate, signal } = options;
  for (const name of ['epsilon', 'timeout', 'maxStates'] as const) {
    const value = options[name];
    if (value !== undefined && !(value > 0 && value < Infinity))
      throw new PincerError(`${name} must be a number above 0`);
  }
  if (options.threads !== undefined && !THREADS.isValid(options.threads))
    throw new PincerError(`threads must be ${THREADS.expected}`);
  const named = (name: string, source: Public.Source) =>
    typeof source === 'string' ? { name, text: source } : source;
  const results: Public.Result[] = [];
  try {
    const tasks = tasksOf({
      model:
        model instanceof Uint8Array
          ? { name: 'model', text: '', archive: await unpack('model', model.slice()) }
          : named('model', model),
      properties: properties === undefined ? undefined : named('properties', properties),
      picked: (options.pick ?? []).map(String),
      formulas: [],
      constants: Object.fromEntries(
        Object.entries(options.constants ?? {}).map(([name, value]) => [name, String(value)]),
      ),
    });
    const environment = {
      solver: await loadSolver(options.engine),
      signal,
      ...memory(),
      startThread,
      onActivity: onProgress && ((activity: Activity): void => onProgress(progressOf(activity))),
    };
    const settings = settingsOf({ ...options, certificate: onCertificate !== undefined });
    tasks[0].project.diagnostics.forEach((warning) => onWarning?.(problemOf(warning)));
    for (const task of shardOf(tasks, options.shard)) {
      for await (const outcome of checkProperties(task, settings, environment)) {
        if (outcome.kind === 'refusal') {
          const { message, problems } = errorOf(outcome.diagnostics);
          if (!options.onRefusal) throw new PincerError(message, problems);
          options.onRefusal(outcome.entry.name, problems);
        } else {
          outcome.warnings.forEach((warning) => onWarning?.(problemOf(warning)));
          const { result, certificate } = outcome;
          results.push(result);
          if (certificate) onCertificate?.(certificateLines(certificate, result), result);
        }
      }
      if (signal?.aborted) break;
    }
  } catch (error) {
    if (error instanceof InputError) throw errorOf(error.diagnostics);
    throw error instanceof SolverError && error.code !== 'invalid' ? new PincerError(error.message) : error;
  }
  return results;
};
