import { InputError, parseProject, startOf } from '@pincer/language';
import type { Project, SourceFile, StateTable } from '@pincer/language';
import { ArithmeticError } from '@pincer/numeric';
import { readDrn } from './text/drn-reader.ts';
import { drnLines } from './text/drn-writer.ts';
import { readPrismTable } from './text/prism-reader.ts';
import { partsOf } from './text/prism-writer.ts';
import type { Archive } from './umb/archive.ts';
import { readUmb } from './umb/reader.ts';
import { Weights } from './weights.ts';

/** A model in any language or format. That of a `.tra` file may have further `parts`, and a UMB file has no text. */
export interface ModelFile extends SourceFile {
  readonly parts?: readonly SourceFile[];
  readonly archive?: Archive;
}

const SAMPLE = 1 << 16;

/** The text decides where it can, since a file may have any name. */
function formatOf({ name, text }: SourceFile): 'drn' | 'tra' | undefined {
  const start = text.slice(0, SAMPLE);
  const code = start.replace(/^\s*(\/\/|#).*/gm, '').trimStart();
  if (/^@type\b/.test(code) || /\.drn$/i.test(name)) return 'drn';
  const isListing =
    /^((dtmc|ctmc|mdp)\s+)?\d+[^\S\r\n]+\d+\s/i.test(code) || /^\s*# Transitions\b/.test(start);
  return isListing || /\.(tra|pexp)$/i.test(name) ? 'tra' : undefined;
}

export function isTable(file: SourceFile): boolean {
  return formatOf(file) !== undefined;
}

function readTable(model: ModelFile): StateTable {
  const { name, archive, parts = [] } = model;
  try {
    if (archive) return readUmb(name, archive);
    return formatOf(model) === 'drn' ? readDrn(model) : readPrismTable(model, parts);
  } catch (error) {
    throw error instanceof ArithmeticError ? InputError.of('limit', error.message, startOf(name)) : error;
  }
}

/** Like `parseProject`, and also for a model that is a table of states. */
export function openProject(model: ModelFile, properties: readonly SourceFile[]): Project {
  const isTabled = model.archive !== undefined || isTable(model);
  return parseProject({ model, properties, readTable: isTabled ? () => readTable(model) : undefined });
}

/** A UMB file as a text that can be edited: PRISM's, or DRN for a Markov automaton, which PRISM does not have. */
export function textOfArchive(name: string, archive: Archive): SourceFile {
  const weights = new Weights(readTable({ name, text: '', archive }));
  const stem = name.replace(/\.umb(\.\w+)?$/i, '');
  const [extension, lines] =
    weights.table.type === 'ma'
      ? ['drn', [...drnLines(weights)]]
      : ['pexp', partsOf(weights).flatMap((part) => [...part.lines])];
  return { name: `${stem}.${extension}`, text: `${lines.join('\n')}\n` };
}
