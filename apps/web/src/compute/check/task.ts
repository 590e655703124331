import type { Environment, Settings, Task } from '@pincer/checker';
import { openProject } from '@pincer/exchange';
import { InputError, startOf } from '@pincer/language';
import type { Instance, Model, Project, PropertyEntry } from '@pincer/language';
import { wayOf } from '../../text/naming.ts';
import { textFor, type Work } from '../../work/work.ts';
import { cores } from '../engine/threads.ts';

/** What every job in a worker is given. */
export type Job = Required<Pick<Environment, 'solver' | 'signal'>> & Pick<Environment, 'startThread'>;

/** Another check of an answered property, for what one view shows. */
export interface FurtherRun {
  readonly work: Work;
  readonly property: number;
  readonly isPartial?: boolean;
  /** In place of the work's own. */
  readonly timeout?: number;
}

let parsed: { work: Work; project: Project } | undefined;

/** The views ask about the same texts again and again, so the last parse is kept. */
export function projectOf(work: Work): Project {
  const isSame = (file: 'model' | 'properties'): boolean =>
    parsed?.work[file].text === work[file].text && parsed.work[file].name === work[file].name;
  if (!parsed || !isSame('model') || !isSame('properties')) {
    parsed = { work, project: openProject(work.model, [work.properties]) };
  }
  return parsed.project;
}

/** The values given for the open constants. A work also remembers those of constants that have since gone. */
export function givenConstants(project: Project, values: Work['constants']): Record<string, string> {
  const given = project.openConstants.map(({ name }) => [name, textFor(values, name).trim()] as const);
  return Object.fromEntries(given.filter(([, text]) => text !== ''));
}

export function propertyAt(work: Work, index: number): PropertyEntry {
  const entry = projectOf(work).properties.at(index);
  if (!entry) throw InputError.of('name', 'there is no property to check', startOf(work.properties.name));
  return entry;
}

/** A task whose checks all use one instance, so that its rewards and conditions fit their state spaces. */
export function taskOf(work: Work, properties: readonly PropertyEntry[]): Task & { instance: Instance } {
  const project = projectOf(work);
  const constants = givenConstants(project, work.constants);
  const instance = project.instantiate(constants, properties);
  const { language, diagnostics, openConstants, symbols } = project;
  // The checker gives options when it needs longer enclosures of irrational numbers.
  const instantiate: Project['instantiate'] = (values, chosen, options) =>
    options ? project.instantiate(values, chosen, options) : instance;
  return {
    project: { language, diagnostics, openConstants, symbols, properties, instantiate },
    constants,
    properties,
    instance,
  };
}

/** Whether the checker can give a strategy for some properties of the model. */
export function hasStrategies({ type }: Model): boolean {
  return type === 'mdp' || type === 'ma';
}

export function settingsOf({ settings }: Work, changes: Partial<Settings> = {}): Settings {
  return {
    ...settings,
    ...wayOf(settings),
    strategy: false,
    everyState: false,
    threads: cores(),
    ...changes,
  };
}
