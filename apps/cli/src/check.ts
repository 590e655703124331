import {
  certificateBytes,
  checkProperties,
  strategyJson,
  type Activity,
  type Outcome,
  type Task,
} from '@pincer/checker';
import { InputError } from '@pincer/language';
import type { Engine } from '@pincer/solver';
import { describeActivity, describeResult } from './describe.ts';
import { loadSolver, NO_NATIVE_CORE } from './engines.ts';
import { EXIT } from './exit.ts';
import { writeBytes, writePieces } from './files.ts';
import { interruption } from './heap-guard.ts';
import { memory } from './memory.ts';
import { settingsOf, type Choices } from './request.ts';
import { shardOf } from './shard.ts';
import { readTasks, refuseSeveral, type Picks } from './subject.ts';
import { complain, print, printJson, showProgress, tell } from './terminal.ts';
import { startThread } from './threads.ts';

export interface CheckOptions extends Omit<Choices, 'certificate'>, Picks {
  readonly certificate?: string;
  readonly shard?: string;
  readonly engine?: Engine;
  readonly exportStrategy?: string;
  readonly json?: boolean;
}

/** `pincer check`. Gives the exit code. */
export async function runCheck(
  model: string,
  properties: string | undefined,
  options: CheckOptions,
): Promise<number> {
  const tasks = await readTasks(model, properties, options);
  const { exportStrategy, certificate } = options;
  if (exportStrategy !== undefined) refuseSeveral(tasks, 'a strategy', '--export-strategy');
  if (certificate !== undefined) refuseSeveral(tasks, 'a certificate', '--certificate');
  const settings = {
    ...settingsOf({ ...options, certificate: certificate !== undefined }),
    strategy: exportStrategy !== undefined,
  };
  const solver = await loadSolver(options.engine);
  if (solver.engine === 'wasm' && !options.engine)
    complain(`pincer: ${NO_NATIVE_CORE}; running on WebAssembly`);

  const signal = interruption();
  const onActivity = process.stderr.isTTY
    ? (activity: Activity): void => showProgress(describeActivity(activity))
    : undefined;
  const environment = { solver, signal, ...memory(), startThread, onActivity };

  let code: number = EXIT.answered;
  for (const task of shardOf(tasks, options.shard)) {
    if (signal.aborted) return EXIT.interrupted;
    try {
      for await (const outcome of checkProperties(task, settings, environment)) {
        tell(outcome.kind === 'refusal' ? outcome.diagnostics : outcome.warnings, options.witness);
        if (outcome.kind === 'refusal') code = EXIT.badInput;
        else if (options.json) printJson(outcome.result);
        else print(describeResult(outcome.result, settings));
        if (exportStrategy !== undefined) writeStrategy(exportStrategy, outcome);
        if (certificate !== undefined) writeCertificate(certificate, outcome);
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      tell(tasks.length > 1 ? withConstants(error, task) : error.diagnostics, options.witness);
      code = EXIT.badInput;
    }
  }
  return code;
}

/** In a sweep, a fault of the model for some values leaves the other values to be checked. */
function withConstants({ diagnostics }: InputError, { constants }: Task): InputError['diagnostics'] {
  const values = Object.entries(constants).map(([name, value]) => `${name}=${value}`);
  return diagnostics.map((item) =>
    item.code === 'constant' ? item : { ...item, message: `${item.message} (with ${values.join(', ')})` },
  );
}

function writeStrategy(file: string, outcome: Outcome): void {
  if (outcome.kind === 'refusal') return;
  if (outcome.strategy && outcome.space)
    writePieces(file, strategyJson(outcome.result, outcome.space, outcome.strategy));
  else complain('pincer: no strategy was written, because the run ended before one was checked');
}

function writeCertificate(file: string, outcome: Outcome): void {
  if (outcome.kind === 'refusal') return;
  if (outcome.certificate) writeBytes(file, certificateBytes(outcome.certificate, outcome.result));
  else
    complain('pincer: no certificate was written, because the run ended before the whole model was checked');
}
