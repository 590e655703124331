import { abridged, formatDiagnostic, InputError, startOf, suggestion } from '@pincer/language';
import type { Diagnostic, SourceFile } from '@pincer/language';
import { spanOfLine } from './excerpt.ts';
import { readExercise } from './exercise.ts';
import { Fields } from './fields.ts';
import { Library, splitAtWith } from './library.ts';
import { SHEET_LIMITS, SHEET_VERSION } from './limits.ts';
import { Typesetter, type Token } from './markdown.ts';
import type { Block, Excerpt, Sheet } from './sheet.ts';
import { readStep } from './step.ts';

const KINDS = ['model', 'properties', 'step', 'exercise'] as const;
const HEAD = /^(\s*)---[^\S\n]*\n([^]*?\n)?---[^\S\n]*(\n|$)/;
const NAME = /^[\p{L}\p{N}][\p{L}\p{N}_.-]*$/u;
const MOST_DIAGNOSTICS = 100;

/** A fenced block of Pincer's. `words` is what follows its kind. */
interface Fence {
  readonly kind: (typeof KINDS)[number];
  readonly words: string;
  readonly line: number;
  readonly text: string;
  readonly isClosed: boolean;
}

/**
 * Reads a sheet, which lies at `path` beside the page if it is hosted. It throws an `InputError` if the text is no sheet
 * that this version can read. Any other fault is a diagnostic, and spoils only its own block.
 */
export function readSheet({ name, text: written }: SourceFile, path?: string): Sheet {
  if (written.length > SHEET_LIMITS.characters) {
    const most = SHEET_LIMITS.characters.toLocaleString('en');
    throw InputError.of('limit', `this exceeds the limit of ${most} characters in a sheet`, startOf(name));
  }
  const text = written.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  const { id, head } = readHead(name, text);
  const reader = new Reader(name, path);
  // Blank lines stand in for the head, so that all others keep their numbers.
  const blocks = reader.blocks(head.replace(/[^\n]/g, '') + text.slice(head.length));
  const title = abridged(reader.title ?? 'Untitled sheet', SHEET_LIMITS.nameCharacters);
  return {
    name,
    id: id ?? title,
    title,
    blocks,
    steps: blocks.flatMap((block) => (block.kind === 'step' ? block.step : [])),
    exercises: blocks.flatMap((block) => (block.kind === 'exercise' ? block.exercise : [])),
    diagnostics: reader.diagnostics(),
  };
}

function readHead(name: string, text: string): { id?: string; head: string } {
  const [head = '', space = '', lines = ''] = HEAD.exec(text) ?? [];
  const fields = new Fields(name, space.split('\n').length, lines);
  const version = fields.one('pincer');
  if (!version)
    throw fields.fault(`a sheet starts with the three lines '---', 'pincer: ${SHEET_VERSION}' and '---'`);
  if (version.text !== String(SHEET_VERSION)) {
    throw fields.fault(
      Number(version.text) > SHEET_VERSION
        ? `this sheet is for a newer Pincer (format ${version.text}, and this one reads ${SHEET_VERSION})`
        : `the version must be ${SHEET_VERSION}`,
      version,
    );
  }
  // Other fields are left to the tools that put them there.
  const id = fields.one('id');
  if (id && id.text.length > SHEET_LIMITS.nameCharacters)
    throw fields.fault(`an id has at most ${SHEET_LIMITS.nameCharacters} characters`, id);
  return { id: id?.text, head };
}

class Reader {
  title?: string;
  private readonly faults: Diagnostic[] = [];
  private readonly setter: Typesetter;
  private readonly library: Library;
  private readonly exercises = new Set<string>();

  constructor(
    private readonly file: string,
    path?: string,
  ) {
    this.setter = new Typesetter(file, path);
    this.library = new Library(file);
  }

  blocks(text: string): Block[] {
    const parts = this.parts(this.setter.parse(text), text.split('\n'));
    const fences = parts.filter((part): part is Fence => !Array.isArray(part));
    const excess = fences.at(SHEET_LIMITS.blocks);
    if (excess) {
      const message = `this exceeds the limit of ${SHEET_LIMITS.blocks} models, lists, steps and exercises`;
      throw InputError.of('limit', message, spanOfLine(this.file, excess.line));
    }
    // Texts come first, as a step or an exercise may name one further down.
    const isText = ({ kind }: Fence): boolean => kind === 'model' || kind === 'properties';
    const texts = new Map(fences.filter(isText).map((fence) => [fence, this.attempt(fence)]));
    return parts.map((part) =>
      Array.isArray(part)
        ? { kind: 'prose', line: (part[0].map?.[0] ?? 0) + 1, html: this.setter.html(part, 1) }
        : (texts.get(part) ?? this.attempt(part)),
    );
  }

  diagnostics(): Diagnostic[] {
    const all = [...this.faults, ...this.setter.diagnostics, ...this.library.diagnostics];
    return [...new Map(all.map((fault) => [formatDiagnostic(fault), fault])).values()]
      .sort((a, b) => a.severity.localeCompare(b.severity))
      .slice(0, MOST_DIAGNOSTICS)
      .sort((a, b) => a.at.line - b.at.line);
  }

  /** Stretches of prose, and the fences between them. The first heading of the first level is the title. */
  private parts(tokens: Token[], lines: readonly string[]): (Token[] | Fence)[] {
    const heading = tokens.findIndex(({ tag, level }) => tag === 'h1' && level === 0);
    if (heading >= 0) {
      const [, words] = tokens.splice(heading, 3);
      this.title = words.children?.map(({ content }) => content).join('') || undefined;
    }
    const parts: (Token[] | Fence)[] = [];
    for (const token of tokens) {
      const fence = token.type === 'fence' ? this.fenceOf(token, lines) : undefined;
      const last = parts.at(-1);
      if (token.type === 'code_block' && /^(```|~~~)/.test(token.content))
        this.warn('this block is indented, so it is only shown as code', token);
      if (fence) parts.push(fence);
      else if (Array.isArray(last)) last.push(token);
      else parts.push([token]);
    }
    return parts;
  }

  private fenceOf(token: Token, lines: readonly string[]): Fence | undefined {
    const info = token.info.trim();
    const [word] = info.split(/\s/);
    const kind = KINDS.find((known) => known === word.toLowerCase());
    const advice = kind
      ? token.level > 0 && '; take it out of the list or quotation'
      : suggestion(word, KINDS);
    if (advice) this.warn(`this block '${word}' is only shown as code${advice}`, token);
    if (!kind || advice) return undefined;
    const [start, end] = token.map ?? [0, 0];
    const isClosed = end - start > 1 && lines[end - 1].trim().startsWith(token.markup);
    return { kind, words: info.slice(word.length).trim(), line: start + 1, text: token.content, isClosed };
  }

  private attempt(fence: Fence): Block {
    try {
      return this.block(fence);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      this.faults.push(...error.diagnostics);
      return { kind: 'fault', line: fence.line, message: error.message };
    }
  }

  private block({ kind, words, line, text, isClosed }: Fence): Block {
    const { library } = this;
    const inner = text
      .split('\n')
      .findIndex((own) => /^(```|~~~)\s*(model|properties|step|exercise)\b/.test(own));
    if (!isClosed || inner >= 0) {
      const where = inner < 0 ? '' : ` before line ${line + inner + 1}`;
      throw InputError.of('syntax', `this block is not closed${where}`, spanOfLine(this.file, line));
    }
    const fields = new Fields(this.file, line, kind === 'step' || kind === 'exercise' ? text : '');
    if (kind === 'step') {
      if (words) throw fields.fault("a step has no name; give it a line 'title:'");
      return { kind, line, step: readStep(fields, library) };
    }

    const [label, constants] = kind === 'model' ? splitAtWith(words) : [words, ''];
    if (
      !(NAME.test(label) && label.length <= SHEET_LIMITS.nameCharacters) &&
      (label || kind !== 'properties')
    )
      throw fields.fault(`write \`\`\`${kind} NAME, with one word of letters, digits, - and _ for the name`);
    if (kind === 'exercise') {
      if (this.exercises.has(label)) throw fields.fault(`there are two exercises '${label}'`);
      this.exercises.add(label);
      return { kind, line, exercise: readExercise(label, fields, library, this.setter) };
    }

    const name = kind === 'properties' ? `properties, line ${line}` : fileNameOf(label, text);
    const source: Excerpt = { name, text, line: line + 1, indents: [0, 0] };
    if (kind === 'model') library.addModel(label, source, fields.assignments(constants), fields);
    else library.addProperties(label, source, fields);
    return { kind, line, source, label };
  }

  private warn(message: string, { map }: Token): void {
    const at = spanOfLine(this.file, (map?.[0] ?? 0) + 1);
    this.faults.push({ severity: 'warning', code: 'syntax', message, at });
  }
}

function fileNameOf(label: string, text: string): string {
  return label.includes('.') ? label : `${label}.${text.trimStart().startsWith('{') ? 'jani' : 'prism'}`;
}
