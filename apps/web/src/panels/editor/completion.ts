import type { SymbolEntry } from '@pincer/language';
import { currentOutline } from '../../stores/outline-store.ts';
import type { Vocabulary } from '../../workers/language.worker.ts';
import { LANGUAGES } from './documents.ts';
import { meaningOf } from './glossary.ts';
import { monaco } from './monaco.ts';
import { isQuotedKind } from './symbols.ts';

const { CompletionItemKind: Kind } = monaco.languages;

const KINDS: Readonly<Record<SymbolEntry['kind'], monaco.languages.CompletionItemKind>> = {
  constant: Kind.Constant,
  variable: Kind.Variable,
  formula: Kind.Function,
  label: Kind.Value,
  module: Kind.Module,
  action: Kind.Event,
  reward: Kind.Unit,
  property: Kind.Property,
};

export function registerCompletion(vocabulary: Vocabulary): void {
  monaco.languages.registerCompletionItemProvider(LANGUAGES, {
    triggerCharacters: ['"'],
    async provideCompletionItems(text, position, { triggerCharacter }) {
      const language = text.getLanguageId();
      const { startColumn } = text.getWordUntilPosition(position);
      const range = monaco.Range.fromPositions(position.with(undefined, startColumn), position);
      const before = text.getLineContent(position.lineNumber).slice(0, startColumn - 1);
      const isQuoted = before.split('"').length % 2 === 0;
      if (before.includes('//') || (triggerCharacter && !isQuoted)) return { suggestions: [] };

      const symbols = (await currentOutline())?.symbols ?? [];
      const fitting = symbols.filter(({ kind }) => language === 'jani' || isQuotedKind(kind) === isQuoted);
      const keywords = language === 'prism' ? vocabulary.model : vocabulary.properties;
      const words = language === 'jani' || isQuoted ? [] : new Set([...keywords, ...vocabulary.functions]);
      const items = [
        ...fitting.map(({ name, kind, detail }) => ({ label: name, kind: KINDS[kind], detail })),
        ...[...words].map((label) => ({ label, kind: Kind.Keyword, detail: meaningOf(label, language) })),
      ];
      return { suggestions: items.map((item) => ({ ...item, insertText: item.label, range })) };
    },
  });
}
