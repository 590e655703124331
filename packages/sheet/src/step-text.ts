import type { SourceFile } from '@pincer/language';
import { SHEET_LIMITS } from './limits.ts';
import type { Constants, Look, Sheet, StepSettings } from './sheet.ts';

/** A state of the workbench. `settings` has only what is not as usual. */
export interface Arrangement {
  readonly title: string;
  readonly model: SourceFile;
  readonly properties: string;
  readonly constants: Constants;
  readonly ranges: Constants;
  readonly settings: StepSettings;
  readonly look: Omit<Look, 'property'> & { readonly property?: string };
}

const inOneLine = (text: string): string => text.trim().split(/\s+/).join(' ');

/** The fence is longer than any run of backticks in the text, which therefore cannot end it. */
function fenced(info: string, text: string): string {
  const longest = (text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = '`'.repeat(longest + 1);
  return `${fence}${info}\n${text.trimEnd()}\n${fence}\n`;
}

function assignments(values: Constants): string {
  const given = Object.entries(values).filter(([, value]) => value.trim() !== '');
  return given.map(([name, value]) => `${name}=${value}`).join(', ');
}

/** The text of a sheet with one more step at its end, after its model and properties unless the sheet has those. */
export function withStep(text: string, sheet: Sheet, arrangement: Arrangement): string {
  const { model, properties, settings, look } = arrangement;
  const added: string[] = [];
  const stem = model.name
    .replace(/\.\w+$/, '')
    .replace(/[^\p{L}\p{N}]+/gu, '-')
    .replace(/^-|-$/g, '');
  const labelFor = (kind: 'model' | 'properties', contents: string, extension = ''): string => {
    const known = sheet.blocks.flatMap((block) => (block.kind === kind && block.label ? block : []));
    const same = known.find(({ source }) => source.text.trimEnd() === contents.trimEnd());
    if (same) return same.label;
    const base = stem.slice(0, SHEET_LIMITS.nameCharacters / 2) || kind;
    let label = base + extension;
    for (let number = 2; known.some((block) => block.label === label); number++)
      label = `${base}-${number}${extension}`;
    added.push(fenced(`${kind} ${label}`, contents));
    return label;
  };

  const { maxStates, ...others } = settings;
  const rivals = look.compare.map((rival) =>
    rival === 'classic'
      ? rival
      : `${rival.method} ${rival.isa} ${rival.precision}`.replace(' default double', ''),
  );
  const fields = {
    title: arrangement.title,
    // A table of states may need its extension to be recognised.
    model: labelFor('model', model.text, /\.(tra|pexp|drn)$/i.exec(model.name)?.[0]),
    properties: properties.trim() === '' ? 'none' : labelFor('properties', properties),
    constants: assignments(arrangement.constants),
    ranges: assignments(arrangement.ranges),
    ...others,
    'max-states': maxStates,
    view: look.view,
    property: look.property,
    state: look.state,
    compare: rivals.join(', '),
    marks: look.marks && (look.marks.join(', ') || 'none'),
    'end-components': look.endComponents,
  };
  const lines = Object.entries(fields).flatMap(([key, value = '']) => {
    const written = typeof value === 'boolean' ? (value ? 'yes' : 'no') : inOneLine(String(value));
    return written === '' ? [] : `${key}: ${written}`;
  });
  return [`${text.trimEnd()}\n`, ...added, fenced('step', lines.join('\n'))].join('\n');
}
