import type { Task } from '@pincer/checker';
import { InputError, startOf } from '@pincer/language';
import { readModel, readSource } from './files.ts';
import { tasksOf } from './request.ts';
import { tell } from './terminal.ts';

/** The options by which a command picks properties and constants. */
export interface Picks {
  readonly prop?: string[];
  readonly formula?: string[];
  readonly const?: string[];
}

/** Reads the files, and tells their warnings. */
export async function readTasks(
  model: string,
  properties: string | undefined,
  picks: Picks,
  needsProperty = true,
): Promise<Task[]> {
  const tasks = tasksOf({
    model: await readModel(model),
    needsProperty,
    properties: properties === undefined ? undefined : readSource(properties),
    picked: picks.prop ?? [],
    formulas: picks.formula ?? [],
    constants: constantsOf(picks.const ?? []),
  });
  tell(tasks[0].project.diagnostics);
  return tasks;
}

export function refuseSeveral(tasks: readonly Task[], what: string, option: string): void {
  if (tasks.length * tasks[0].properties.length <= 1) return;
  const message = `${what} is for one property and one value of each constant; pick them with --prop and --const`;
  throw InputError.of('option', message, startOf(option));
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
