import { openProject } from '@pincer/exchange';
import type { Diagnostic, Project, PropertyEntry, SourceFile } from '@pincer/language';

/** What the page knows of the texts without checking them. */
export interface Outline extends Pick<Project, 'language' | 'openConstants' | 'symbols'> {
  /** Those of the model and of every property. */
  readonly diagnostics: readonly Diagnostic[];
  /** Whether some error keeps every property from being checked. */
  readonly isFaulty: boolean;
  readonly properties: readonly Pick<PropertyEntry, 'name' | 'text' | 'comment'>[];
}

export function outlineOf(model: SourceFile, properties: SourceFile): Outline {
  const project = openProject(model, [properties]);
  return {
    language: project.language,
    openConstants: project.openConstants.map(({ name, type, at }) => ({ name, type, at })),
    symbols: project.symbols,
    // A faulty definition is also a fault of each property that uses it.
    diagnostics: [...new Set([project, ...project.properties].flatMap(({ diagnostics }) => diagnostics))],
    isFaulty: project.diagnostics.some(({ severity }) => severity === 'error'),
    properties: project.properties.map(({ name, text, comment }) => ({ name, text, comment })),
  };
}
