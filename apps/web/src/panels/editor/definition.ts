import { editorOf, LANGUAGES, partAt, PARTS, rangeOf, uriOf } from './documents.ts';
import { monaco } from './monaco.ts';
import { symbolAt } from './symbols.ts';

export function registerDefinition(): void {
  monaco.languages.registerDefinitionProvider(LANGUAGES, {
    async provideDefinition(text, position) {
      const symbol = await symbolAt(text, position);
      const part = symbol && partAt(symbol.at);
      return part && { uri: uriOf(part), range: rangeOf(symbol.at) };
    },
  });

  // A name in a property is mostly defined in the other editor.
  monaco.editor.registerEditorOpener({
    openCodeEditor(_source, uri, place) {
      const part = PARTS.find((candidate) => uriOf(candidate).path === uri.path);
      const editor = part && editorOf(part);
      if (!editor || !place) return false;
      const position = 'lineNumber' in place ? place : monaco.Range.getStartPosition(place);
      editor.setPosition(position);
      editor.revealPositionInCenterIfOutsideViewport(position);
      editor.focus();
      return true;
    },
  });
}
