import { LANGUAGES } from './documents.ts';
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
      return symbol && { contents: [{ value: symbol.kind }, { value: codeBlock(symbol.detail) }] };
    },
  });
}
