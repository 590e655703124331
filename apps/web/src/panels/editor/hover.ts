import { LANGUAGES } from './documents.ts';
import { meaningOf } from './glossary.ts';
import { monaco } from './monaco.ts';
import { symbolAt } from './symbols.ts';

/** A hover is Markdown, so the user's text goes on one line in a block that no backticks in it can close. */
function codeBlock(text: string): string {
  const longest = Math.max(2, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}prism\n${text.replace(/\s+/g, ' ')}\n${fence}`;
}

export function registerHover(): void {
  monaco.languages.registerHoverProvider(LANGUAGES, {
    async provideHover(text, position) {
      const symbol = await symbolAt(text, position);
      if (symbol) return { contents: [{ value: symbol.kind }, { value: codeBlock(symbol.detail) }] };
      const word = text.getWordAtPosition(position);
      const before = text.getLineContent(position.lineNumber).slice(0, word?.startColumn);
      const meaning = word && !before.includes('//') && meaningOf(word.word, text.getLanguageId());
      return meaning ? { contents: [{ value: meaning.replace(/[[\]<>]/g, '\\$&') }] } : undefined;
    },
  });
}
