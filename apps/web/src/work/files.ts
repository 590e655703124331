import type { SourceFile } from '@pincer/language';
import { DEFAULT_SETTINGS, LONGEST_NAME, type Work } from './work.ts';

const PROPERTY_EXTENSION = /\.(props?|pctl|csl|properties)$/i;
const MODEL_EXTENSION = /\.(prism|pm|nm|sm|jani|json|tra|pexp|drn)$/i;

export function isSheet({ name, text }: SourceFile): boolean {
  return /\.(md|markdown)$/i.test(name) || /^\s*---\s+pincer\s*:/.test(text.slice(0, 200));
}

export function isHandIn({ text }: SourceFile): boolean {
  return /^\s*\{[^]*"format"\s*:\s*"pincer-hand-in"/.test(text.slice(0, 2000));
}

/** The text decides where it can, since a file may have any name. */
function isModel({ name, text }: SourceFile): boolean {
  const code = text.replace(/\/\/.*/g, '');
  if (/^\s*\{/.test(code) || /\bendmodule\b/.test(code)) return true;
  if (PROPERTY_EXTENSION.test(name)) return false;
  return MODEL_EXTENSION.test(name) || !/\b[PRT](min|max)?\s*(\{|=\s*\?|[<>]).*\[/.test(code);
}

/**
 * The work that some opened files make, in whatever order they come: a new model with its properties, or the
 * present model with new properties. Throws if there are two models.
 */
export function workOfFiles(files: readonly SourceFile[], present: Work): Work {
  const sources = files.map(({ name, text }) => ({
    name: name.slice(-LONGEST_NAME / 2),
    text: text.replace(/\r\n?/g, '\n'),
  }));
  const models = sources.filter(isModel);
  if (models.length > 1) {
    throw new Error(`${models[0].name} and ${models[1].name} are both models; open one at a time`);
  }
  const lists = sources.filter((source) => !models.includes(source));
  const model = models.at(0) ?? present.model;
  const stem = model.name.replace(/\.[^.]*$/, '');
  const name = lists.at(0)?.name ?? `${stem}.props`;
  const properties = {
    name: name === model.name ? `${name}.props` : name,
    text: lists.map(({ text }) => text).join('\n'),
  };
  return models.length > 0
    ? { title: stem, model, properties, constants: {}, ranges: {}, settings: DEFAULT_SETTINGS }
    : { ...present, properties };
}
