import type { xz as Xz } from '@napi-rs/lzma';
import { checkProperties, type Settings, type Task } from '@pincer/checker';
import { drnLines, pack, partsOf, tableOf, umbFiles, Weights } from '@pincer/exchange';
import { InputError, isChain, startOf, type StateTable } from '@pincer/language';
import { counted } from './describe.ts';
import { loadSolver } from './engines.ts';
import { EXIT } from './exit.ts';
import { partsBeside, writeBytes, writePieces } from './files.ts';
import { memory } from './memory.ts';
import { settingsOf } from './request.ts';
import { readTasks, refuseSeveral, type Picks } from './subject.ts';
import { complain, print, tell } from './terminal.ts';

type Compression = 'none' | 'gzip' | 'xz';

export interface ExportOptions extends Picks {
  readonly to: string;
  readonly induced?: boolean;
  readonly doubles?: boolean;
  readonly compress?: Compression;
  readonly maxStates?: number;
}

const refusal = (message: string, option: string): InputError =>
  InputError.of('option', message, startOf(option));

/** `pincer export`. Gives the exit code. */
export async function runExport(
  model: string,
  properties: string | undefined,
  options: ExportOptions,
): Promise<number> {
  const { to, induced = false, doubles } = options;
  const format = /\.(umb|umb\.gz|umb\.xz|tra|pexp|drn)$/i.exec(to)?.[1].toLowerCase();
  if (!format)
    throw refusal('the name must end in .umb, .tra, .pexp or .drn, which gives the format', '--to');
  if (options.compress && format !== 'umb')
    throw refusal('this is for a name that ends in .umb', '--compress');
  const tasks = await readTasks(model, properties, options, induced);
  if (induced) refuseSeveral(tasks, 'a strategy', '--induced');
  if (tasks.length > 1) throw refusal('an export is for one value of each constant', '--const');

  const table = await tableFor(tasks[0], settingsOf(options), induced);
  tell(table.warnings);
  const weights = new Weights(table, doubles);
  const files = await write(weights, to, format, options.compress);
  if (weights.hasAveraged)
    complain(
      `pincer: in ${to}, some branches that earn differently have their mean; that keeps expected rewards, but not bounds on a reward`,
    );
  print(
    `${counted(table.states, 'state')}, ${counted(table.target.length, 'branch', 'branches')}: ${files.join(', ')}`,
  );
  const stale = partsBeside(to).filter((name) => !files.includes(name));
  if (stale.length > 0)
    complain(`pincer: ${stale.join(', ')} will be read with ${to}, but is no part of this export; remove it`);
  return EXIT.answered;
}

async function tableFor(task: Task, settings: Settings, isInduced: boolean): Promise<StateTable> {
  const instance = task.project.instantiate(task.constants, task.properties);
  const choose =
    isInduced && !isChain(instance.model.type) ? await optimalChoices(task, settings) : undefined;
  const work = tableOf(instance, { maxStates: settings.maxStates, maxBytes: memory().maxBytes, choose });
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}

/** A check that finds a strategy explores the whole model as written, and so numbers states and choices as the export does. */
async function optimalChoices(task: Task, settings: Settings): Promise<(state: number) => number> {
  const environment = { solver: await loadSolver(), ...memory() };
  for await (const outcome of checkProperties(task, { ...settings, strategy: true }, environment)) {
    if (outcome.kind === 'refusal') throw new InputError(outcome.diagnostics);
    const { strategy, space, entry } = outcome;
    if (!space || !strategy || strategy.measure)
      throw InputError.of(
        'unsupported',
        'the strategy for this needs memory, so it induces no chain on the states',
        entry.at,
      );
    return (state) => strategy.choice(state) - space.choiceStart[state];
  }
  throw new RangeError('the task has no property');
}

/** Gives the names of the files. */
async function write(
  weights: Weights,
  name: string,
  format: string,
  compression?: Compression,
): Promise<string[]> {
  if (format.startsWith('umb')) {
    writeBytes(name, [
      await compressed(await pack(umbFiles(weights)), compression ?? (format === 'umb.xz' ? 'xz' : 'gzip')),
    ]);
    return [name];
  }
  // A number that cannot be written must show before any file is touched.
  weights.checkAll();
  const parts = format === 'drn' ? [{ suffix: '.drn', lines: drnLines(weights) }] : partsOf(weights);
  if (format !== 'tra') {
    writePieces(name, joined(parts), '\n');
    return [name];
  }
  return parts.map(({ suffix, lines }) => {
    const file = suffix === '.tra' ? name : name.slice(0, -'.tra'.length) + suffix;
    writePieces(file, lines, '\n');
    return file;
  });
}

function* joined(parts: readonly { readonly lines: Iterable<string> }[]): Generator<string> {
  for (const { lines } of parts) yield* lines;
}

async function compressed(bytes: Uint8Array, compression: Compression): Promise<Uint8Array> {
  if (compression === 'none') return bytes;
  if (compression === 'gzip') return process.getBuiltinModule('node:zlib').gzipSync(bytes);
  return loadXz().compress(bytes);
}

/** The bundle is a script, which cannot import. */
function loadXz(): typeof Xz {
  try {
    const load = process.getBuiltinModule('node:module').createRequire(import.meta.url);
    return (load('@napi-rs/lzma') as { xz: typeof Xz }).xz;
  } catch {
    throw refusal(
      'xz needs the optional package @napi-rs/lzma, which is not installed; gzip needs none',
      '--compress',
    );
  }
}
