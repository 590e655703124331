import { checkProperties, strategyJson, type Activity, type Outcome, type Task } from '@pincer/checker';
import { InputError, startOf } from '@pincer/language';
import type { Engine } from '@pincer/solver';
import { describeActivity, describeResult } from './describe.ts';
import { loadSolver, NO_NATIVE_CORE } from './engines.ts';
import { readSource, writePieces } from './files.ts';
import { interruption } from './heap-guard.ts';
import { memory } from './memory.ts';
import { settingsOf, tasksOf, type Choices } from './request.ts';
import { shardOf } from './shard.ts';
import { complain, print, printJson, showProgress, tell } from './terminal.ts';
import { startThread } from './threads.ts';

export interface CheckOptions extends Choices {
  readonly prop?: string[];
  readonly formula?: string[];
  readonly const?: string[];
  readonly shard?: string;
  readonly engine?: Engine;
  readonly exportStrategy?: string;
  readonly json?: boolean;
}

export const EXIT = { answered: 0, fault: 1, badInput: 2, interrupted: 130 } as const;

/** `pincer check`. Gives the exit code. */
export async function runCheck(
  model: string,
  properties: string | undefined,
  options: CheckOptions,
): Promise<number> {
  const tasks = tasksOf({
    model: readSource(model),
    properties: properties === undefined ? undefined : readSource(properties),
    picked: options.prop ?? [],
    formulas: options.formula ?? [],
    constants: constantsOf(options.const ?? []),
  });
  tell(tasks[0].project.diagnostics);
  const { exportStrategy } = options;
  if (exportStrategy !== undefined && tasks.length * tasks[0].properties.length > 1) {
    throw InputError.of(
      'option',
      'a strategy is for one property and one value of each constant; pick them with --prop and --const',
      startOf('--export-strategy'),
    );
  }
  const settings = { ...settingsOf(options), strategy: exportStrategy !== undefined };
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

function constantsOf(lists: readonly string[]): Record<string, string> {
  const constants = new Map<string, string>();
  const refusal = (message: string): InputError => InputError.of('option', message, startOf('--const'));
  for (const item of lists.flatMap((list) => list.split(',')).map((part) => part.trim())) {
    const [, name, value] = /^([^=]+?)\s*=\s*(.+)$/s.exec(item) ?? [];
    if (item === '') continue;
    if (/^\d/.test(item) && constants.size > 0) {
      throw refusal(
        `",${item}" looks like a decimal comma; write a point, as in p=0.5 (commas separate constants)`,
      );
    }
    if (!name) throw refusal(`expected NAME=VALUE, as in N=4,p=0.7, but found "${item}"`);
    if (constants.has(name)) throw refusal(`${name} is given twice`);
    constants.set(name, value);
  }
  return Object.fromEntries(constants);
}
