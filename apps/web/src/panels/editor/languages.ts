import { languageWorker } from '../../workers/workers.ts';
import { defineThemes, registerColouring } from './colouring.ts';
import { registerCompletion } from './completion.ts';
import { registerDefinition } from './definition.ts';
import { LANGUAGES } from './documents.ts';
import { registerHover } from './hover.ts';
import { registerMarkers } from './markers.ts';
import { monaco } from './monaco.ts';
import { registerQuickFixes } from './quick-fixes.ts';

/** Teaches Monaco the languages. The keywords come from the worker, which keeps the parser out of the page. */
export async function registerLanguages(): Promise<void> {
  for (const id of LANGUAGES) {
    monaco.languages.register({ id });
    monaco.languages.setLanguageConfiguration(id, {
      comments: id === 'jani' ? undefined : { lineComment: '//' },
      brackets: [
        ['(', ')'],
        ['[', ']'],
        ['{', '}'],
      ],
      colorizedBracketPairs: [],
      wordPattern: /\w+/g,
    });
  }
  defineThemes();
  registerHover();
  registerDefinition();
  registerMarkers();
  registerQuickFixes();
  const vocabulary = await languageWorker.call((api) => api.vocabulary());
  registerColouring(vocabulary);
  registerCompletion(vocabulary);
}
