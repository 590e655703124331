import { readJaniModel } from './jani/model.ts';
import { readPrismModel } from './prism/model.ts';
import { prismParser } from './prism/parser.ts';
import type { Project, Sources } from './project.ts';
import { Report } from './report.ts';
import { InputError, type SourceFile, startOf } from './source.ts';
import type { Definitions, ModelSyntax } from './syntax/declaration.ts';
import { syntaxOfTable } from './syntax/of-table.ts';
import type { Term } from './syntax/term.ts';
import type { StateTable } from './table.ts';
import { Lines } from './text/lines.ts';

/** The syntax of a project. The model is absent if too little of it could be read. */
export interface ProjectSyntax {
  readonly language: Project['language'];
  readonly model?: ModelSyntax;
  readonly texts: readonly Definitions[];
}

/** Space, comments in the manner of several languages, or the fence of a block of Markdown. */
const PREAMBLE = /\s+|(?:\/\/|#|%|--|```)[^\r\n]*|\/\*[\s\S]*?\*\//y;

const MODEST = /\b(?:process\s+\w+\s*\(|(?:palt|alt|par|do)\s*\{|property\s+\w+\s*=|action\s+\w+\s*[,;])|\{=/;

function preambleLength(text: string): number {
  const pieces = new RegExp(PREAMBLE);
  let length = 0;
  while (pieces.test(text)) length = pieces.lastIndex;
  return length;
}

function isJson({ text }: SourceFile): boolean {
  return text[preambleLength(text)] === '{';
}

function refusePreamble(source: SourceFile): void {
  if (/^\s*\{/.test(source.text)) return;
  const lines = new Lines(source);
  const at = lines.span(0, preambleLength(lines.text));
  const message = `this is JANI, which is JSON and has no comments; remove what stands before '{', or put it in a field "comment"`;
  throw InputError.of('syntax', message, at, {
    fixes: [{ title: "Remove what stands before '{'", edits: [{ at, text: '' }] }],
  });
}

function withoutComments({ text }: SourceFile): string {
  return text.replace(/\/\/.*|"[^"\r\n]*"/g, '');
}

function looksLikeModel(source: SourceFile): boolean {
  return isJson(source) || /\bendmodule\b/.test(withoutComments(source));
}

function looksLikeProperties(source: SourceFile): boolean {
  const text = withoutComments(source);
  return !/\b(end)?module\b/.test(text) && /= ?\?|\b[PR](min|max)? ?[<>≤≥]|\bfilter ?\(/.test(text);
}

function misplaced({ name }: SourceFile, holds: string, expected: string): InputError {
  const message = `this holds ${holds}, not ${expected}; give the model first and the properties second`;
  return InputError.of('file', message, startOf(name));
}

function refuseOtherLanguage(source: SourceFile): void {
  const { name, text } = source;
  const refusal = (message: string) => InputError.of('unsupported', message, startOf(name));
  if (/\.modest$/i.test(name) || MODEST.test(withoutComments(source))) {
    throw refusal(
      "this is Modest, which is read as JANI; convert it with the Modest Toolset's moconv model.modest -O model.jani",
    );
  }
  if (/^\s*<[?!a-z]/i.test(text))
    throw refusal('this is XML or HTML, and a model is written in the PRISM language or in JANI');
  if (text.includes('"jani-version"'))
    throw refusal("this is JANI, which must start with '{'; remove what stands before it");
}

function readModel(source: SourceFile, report: Report): ModelSyntax | undefined {
  if (isJson(source)) {
    refusePreamble(source);
    return readJaniModel(source, report);
  }
  if (!looksLikeModel(source)) {
    refuseOtherLanguage(source);
    if (looksLikeProperties(source)) throw misplaced(source, 'properties', 'a model');
  }
  return readPrismModel(source, report);
}

function readText(source: SourceFile, report: Report): Definitions {
  if (looksLikeModel(source)) throw misplaced(source, 'a model', 'properties');
  return prismParser().readProperties(source, report);
}

function modelOfTable(table: StateTable, report: Report): ModelSyntax {
  for (const { code, message, at } of table.warnings) report.warn(code, message, at);
  return syntaxOfTable(table);
}

export function readSources({ model, readTable, properties = [] }: Sources, report: Report): ProjectSyntax {
  return {
    language: readTable ? 'table' : isJson(model) ? 'jani' : 'prism',
    model: report.attempt(() => (readTable ? modelOfTable(readTable(), report) : readModel(model, report))),
    texts: properties.flatMap((source) => report.attempt(() => readText(source, report)) ?? []),
  };
}

/** Reads a text that is one expression in the syntax of properties. */
export function readCondition(source: SourceFile): Term {
  const report = new Report();
  const { properties, constants, formulas, labels, faulty } = prismParser().readProperties(source, report);
  if (report.hasFailed) throw report.toError();
  const [first, second] = properties;
  if (first && !first.value) throw new InputError(first.diagnostics);
  if (first?.value && !second && constants.length + formulas.length + labels.length + faulty.length === 0)
    return first.value;
  throw InputError.of('syntax', 'expected one condition, such as s=3', second?.at ?? startOf(source.name));
}
