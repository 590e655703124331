import type { SymbolEntry } from '@pincer/language';
import { currentOutline } from '../../stores/outline-store.ts';
import type { monaco } from './monaco.ts';

/** Whether PRISM writes such names in quotes. */
export function isQuotedKind(kind: SymbolEntry['kind']): boolean {
  return kind === 'label' || kind === 'reward' || kind === 'property';
}

/** The symbol that the word at a position names. A label and a variable may share a name, so quotes decide. */
export async function symbolAt(text: monaco.editor.ITextModel, position: monaco.Position) {
  const word = text.getWordAtPosition(position);
  if (!word) return undefined;
  const isQuoted = text.getLineContent(position.lineNumber)[word.startColumn - 2] === '"';
  const named = (await currentOutline())?.symbols.filter(({ name }) => name === word.word) ?? [];
  return named.find(({ kind }) => isQuotedKind(kind) === isQuoted) ?? named.at(0);
}
