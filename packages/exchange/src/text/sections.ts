import type { SourceFile } from '@pincer/language';
import type { Scanner } from './scanner.ts';

/** The parts of a table in PRISM's format: each is a file with that extension, or a section under that heading. */
export const HEADINGS = {
  tra: 'Transitions',
  sta: 'States',
  lab: 'Labels',
  srew: 'State rewards',
  trew: 'Transition rewards',
} as const;

export type Kind = keyof typeof HEADINGS;

const KINDS = Object.keys(HEADINGS) as Kind[];
export const PART_EXTENSIONS = KINDS.slice(1);

export interface Heading {
  readonly kind: Kind;
  /** The model's type, as in `# Transitions (CTMC)`. */
  readonly type?: string;
  readonly reward?: string;
}

const REWARD = /^#\s*Reward structure:?\s*(?:"(.*)"|(\d*))$/i;
const HEADING = new RegExp(`^#\\s*(${Object.values(HEADINGS).join('|')})\\s*(?:\\((\\w+)\\))?$`, 'i');

export function kindOfFile(name: string): Kind | undefined {
  return KINDS.find((kind) => name.toLowerCase().endsWith(`.${kind}`));
}

const isComment = (text: string): boolean => /^(#(?!DECLARATION|END\b)|\/\/)/.test(text);

/** Passes over comments, and says whether the section has another line. */
export function hasLine(scanner: Scanner): boolean {
  for (; scanner.text !== undefined && isComment(scanner.text); scanner.advance())
    if (HEADING.test(scanner.text) || REWARD.test(scanner.text)) return false;
  return scanner.text !== undefined;
}

/** Reads the comments before a section. Its kind is `usual` unless they name one. */
export function readHeading(scanner: Scanner, usual: Kind): Heading {
  let heading: Heading = { kind: usual };
  for (; scanner.text !== undefined && isComment(scanner.text); scanner.advance()) {
    const [reward, title] = [REWARD.exec(scanner.text), HEADING.exec(scanner.text)];
    const kind = KINDS.find((own) => HEADINGS[own].toLowerCase() === title?.[1].toLowerCase());
    if (reward) heading = { ...heading, reward: reward[1] ?? '' };
    if (kind) heading = { ...heading, kind, type: title?.[2]?.toLowerCase() };
  }
  return heading;
}

/** One text with a section for each file, the transitions first and the rewards by the numbers in their names. */
export function joinParts(model: SourceFile, parts: readonly SourceFile[]): SourceFile {
  if (parts.length === 0) return model;
  const sections = parts
    .toSorted((a, b) => a.name.localeCompare(b.name, 'en', { numeric: true }))
    .map(({ name, text }) => {
      const isHeaded = text.split(/[\r\n]+/, 4).some((line) => HEADING.test(line.trim()));
      return isHeaded ? text : `# ${HEADINGS[kindOfFile(name) ?? 'lab']}\n${text}`;
    });
  return {
    name: model.name.replace(/\.tra$/i, '.pexp'),
    text: [model.text, ...sections].map((text) => `${text.trimEnd()}\n`).join(''),
  };
}
