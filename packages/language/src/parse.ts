import { ENCLOSURE_BITS } from '@pincer/numeric';
import { valueType } from './elaborate/conform.ts';
import { missingConstants, readConstants } from './elaborate/constants.ts';
import { Elaboration } from './elaborate/instance.ts';
import { Names } from './elaborate/names.ts';
import type { Instance, Project, PropertyEntry, Sources, SymbolEntry } from './project.ts';
import { readCondition, readSources } from './read.ts';
import { Report } from './report.ts';
import { formatDiagnostic, InputError } from './source.ts';
import { listSymbols } from './symbols.ts';
import type { PropertySyntax } from './syntax/declaration.ts';

type Entries = ReadonlyMap<PropertyEntry, PropertySyntax>;

/** The entries for the properties of one file, with the faults that show while constants are open. */
function toEntries(
  properties: readonly PropertySyntax[],
  draft: Elaboration | undefined,
): [PropertyEntry, PropertySyntax][] {
  const taken = new Set<string>();
  return properties.map((syntax) => {
    const { name, text, comment, at } = syntax;
    const report = new Report();
    if (name !== undefined && taken.has(name)) report.error('name', `there are two properties "${name}"`, at);
    if (name !== undefined) taken.add(name);
    if (!syntax.value) report.record(new InputError(syntax.diagnostics));
    else if (draft?.model) report.attempt(() => draft.draft(syntax));
    return [
      { name: name ?? text, text, ...(comment && { comment }), diagnostics: report.diagnostics, at },
      syntax,
    ];
  });
}

/** A faulty definition among the properties is an error of those that use it, and a warning if none does. */
function warnOfUnused(faults: Report, entries: Entries, report: Report): void {
  const told = [...report.diagnostics, ...[...entries.keys()].flatMap(({ diagnostics }) => diagnostics)];
  const known = new Set(told.map(formatDiagnostic));
  for (const fault of faults.diagnostics) {
    if (!known.has(formatDiagnostic(fault))) report.warn(fault.code, fault.message, fault.at, fault.fixes);
  }
}

function syntaxOf(entries: Entries, entry: PropertyEntry): PropertySyntax {
  const syntax = entries.get(entry);
  if (!syntax) throw new Error(`the property ${entry.name} is not one of this project`);
  return syntax;
}

/** Throws unless the model is sound and it and the chosen properties have all their constants. */
function elaborate(
  names: Names,
  constants: Readonly<Record<string, string>>,
  chosen: readonly PropertySyntax[],
  enclosureBits?: number,
): Elaboration {
  const report = new Report();
  const elaboration = new Elaboration(names, readConstants(names, constants), report, enclosureBits);
  // This only gathers the constants that they need. A property's own fault is thrown when it is asked for.
  for (const syntax of chosen) new Report().attempt(() => elaboration.draft(syntax));
  if (elaboration.missing.size > 0) report.record(missingConstants(names, elaboration.missing));
  if (report.hasFailed) throw report.toError();
  return elaboration;
}

function toInstance(elaboration: Elaboration, entries: Entries): Instance {
  const { model } = elaboration;
  if (!model) throw new Error('an elaboration without errors has a model');
  return {
    model,
    property(entry) {
      if (entry.diagnostics.length > 0) throw new InputError(entry.diagnostics);
      return { name: entry.name, formula: elaboration.formula(syntaxOf(entries, entry)), at: entry.at };
    },
    condition: (source) => elaboration.condition(readCondition(source)),
    labels: () => elaboration.labels(),
    rewards: () => elaboration.rewards(),
  };
}

/** Reads a model and its properties, and finds every fault that does not depend on open constants. */
export function parseProject(sources: Sources): Project {
  const report = new Report();
  const { language, model, texts } = readSources(sources, report);
  const names = model && new Names(model, texts, report);
  const draft = names && new Elaboration(names, new Map(), report);
  const aside = new Report();
  for (const { diagnostics } of texts.flatMap(({ faulty = [] }) => faulty))
    aside.record(new InputError(diagnostics));
  draft?.checkDefinitions(aside);
  const files = model ? [model, ...texts] : texts;
  const entries: Entries = new Map(files.flatMap(({ properties }) => toEntries(properties, draft)));
  warnOfUnused(aside, entries, report);
  const prismTexts = [...(language === 'prism' ? [sources.model] : []), ...(sources.properties ?? [])];
  // A draft that met no open constant is already the instance.
  const whole = draft?.missing.size === 0 ? draft : undefined;
  let symbols: SymbolEntry[] | undefined;
  return {
    language,
    diagnostics: report.diagnostics,
    openConstants: (names?.ofKind('constant') ?? [])
      .filter(({ syntax }) => !syntax.value)
      .map(({ syntax: { name, type, at } }) => ({ name, type: valueType(type), at })),
    properties: [...entries.keys()],
    get symbols() {
      return (symbols ??= names ? listSymbols(names, [...entries.values()], prismTexts) : []);
    },
    instantiate(constants, chosen, { enclosureBits } = {}) {
      if (!names || report.hasFailed) throw report.toError();
      const isUsual = (enclosureBits ?? 0) <= ENCLOSURE_BITS.usual;
      if (whole && isUsual && Object.keys(constants).length === 0) return toInstance(whole, entries);
      const sound = chosen
        .filter(({ diagnostics }) => diagnostics.length === 0)
        .map((entry) => syntaxOf(entries, entry));
      return toInstance(elaborate(names, constants, sound, enclosureBits), entries);
    },
  };
}
