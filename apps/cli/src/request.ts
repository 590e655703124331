import { availableParallelism } from 'node:os';
import {
  constantCombinations,
  DEFAULT_SETTINGS,
  type Method,
  type Settings,
  type Task,
} from '@pincer/checker';
import { openProject, type ModelFile } from '@pincer/exchange';
import { InputError, startOf } from '@pincer/language';
import type { Project, PropertyEntry, SourceFile } from '@pincer/language';
import type { Precision } from '@pincer/numeric';
import type { Isa } from '@pincer/solver';

/** What to check, as the command line and the programming interface both say it. */
export interface Request {
  readonly model: ModelFile;
  readonly properties?: SourceFile;
  /** Names of properties, or their positions from 1. */
  readonly picked: readonly string[];
  readonly formulas: readonly string[];
  readonly constants: Readonly<Record<string, string>>;
  /** If false, only the properties that are picked or typed count, and there may be none. */
  readonly needsProperty?: boolean;
}

export interface Choices {
  readonly method?: Method;
  readonly isa?: Isa;
  readonly precision?: Precision;
  readonly epsilon?: number;
  readonly absolute?: boolean;
  readonly timeout?: number;
  readonly maxStates?: number;
  readonly partial?: boolean;
  readonly strict?: boolean;
  readonly reduce?: boolean;
  readonly witness?: boolean;
  readonly certificate?: boolean;
  readonly threads?: number;
}

const MAX_THREADS = 1024;

export const THREADS = {
  isValid: (count: number): boolean => Number.isInteger(count) && count >= 1 && count <= MAX_THREADS,
  expected: `a whole number from 1 to ${MAX_THREADS}`,
};

/** An instruction set or precision alone asks for the safe variant that has it, and extended precision for x87. */
export function settingsOf(choices: Choices): Settings {
  const defaults = DEFAULT_SETTINGS;
  const { precision = defaults.precision, isa = precision === 'extended' ? 'x87' : defaults.isa } = choices;
  return {
    ...defaults,
    method:
      choices.method ??
      (isa === defaults.isa && precision === defaults.precision ? defaults.method : 'sr-iii'),
    isa,
    precision,
    epsilon: choices.epsilon ?? defaults.epsilon,
    absolute: choices.absolute ?? defaults.absolute,
    timeout: choices.timeout,
    maxStates: choices.maxStates ?? defaults.maxStates,
    partial: choices.partial,
    strict: choices.strict ?? defaults.strict,
    reduce: choices.reduce ?? true,
    witness: choices.witness,
    certificate: choices.certificate,
    threads: choices.threads ?? Math.min(availableParallelism(), MAX_THREADS),
  };
}

/** One task for each combination of constants. Throws an `InputError` if the model or the request is faulty. */
export function tasksOf(request: Request): Task[] {
  const start = performance.now();
  const formulas = request.formulas.map((text, index) => ({
    name: index > 0 ? `--formula#${index + 1}` : '--formula',
    text,
  }));
  const project = openProject(request.model, [
    ...(request.properties ? [request.properties] : []),
    ...formulas,
  ]);
  if (project.diagnostics.some(({ severity }) => severity === 'error'))
    throw new InputError(project.diagnostics);
  const properties = pick(project, request, formulas);
  const parseSeconds = (performance.now() - start) / 1000;
  return constantCombinations(request.constants, '--const').map((constants) => ({
    project,
    constants,
    properties,
    parseSeconds,
  }));
}

function pick(
  project: Project,
  { model, properties, picked, needsProperty = true }: Request,
  formulas: readonly SourceFile[],
): PropertyEntry[] {
  const at = startOf((properties ?? model).name);
  const typed = formulas.flatMap(({ name }) => {
    const entries = project.properties.filter((entry) => entry.at.file === name);
    if (entries.length === 0)
      throw InputError.of('option', 'there is no property in this formula', startOf(name));
    return entries;
  });
  if (!needsProperty && picked.length === 0) return typed;
  const listed = project.properties.filter((entry) => !typed.includes(entry));
  if (listed.length === 0 && (picked.length > 0 || typed.length === 0)) {
    throw InputError.of(
      'option',
      'there is no property to check; give a file of properties or --formula',
      at,
    );
  }
  if (picked.length === 0) return typed.length > 0 ? typed : listed;
  // A file of properties comes after those of a JANI model, and positions count within it.
  const counted = properties ? listed.filter((entry) => entry.at.file === properties.name) : listed;
  const found = picked.map((key) => {
    const entry =
      listed.findLast(({ name }) => name === key) ??
      (/^[1-9]\d*$/.test(key) ? counted.at(Number(key) - 1) : undefined);
    if (entry) return entry;
    const known = counted.slice(0, 20).map(({ name }, index) => `\n  ${index + 1}  ${name}`);
    throw InputError.of(
      'option',
      `there is no property ${key}; there are:${known.join('')}${counted.length > 20 ? '\n  …' : ''}`,
      at,
    );
  });
  return [...found, ...typed];
}
