import { monaco } from './monaco.ts';

export const SHEET_LANGUAGE = 'pincer-sheet';

const CLOSING = /^\s*`{3,}\s*$/;

monaco.languages.register({ id: SHEET_LANGUAGE });
monaco.languages.setMonarchTokensProvider(SHEET_LANGUAGE, {
  tokenizer: {
    root: [
      [/^#+\s.*/, 'keyword'],
      [/^\s*`{3,}\s*(model|prism)\b.*/, { token: 'type', next: '@embedded', nextEmbedded: 'prism' }],
      [/^\s*`{3,}\s*properties\b.*/, { token: 'type', next: '@embedded', nextEmbedded: 'prism-properties' }],
      [/^\s*`{3,}\s*(step|exercise)\b.*/, 'type', '@fields'],
      [/\$\$?[^$]*\$\$?/, 'number'],
      [/`[^`]+`/, 'string'],
    ],
    embedded: [[CLOSING, { token: 'type', next: '@pop', nextEmbedded: '@pop' }]],
    fields: [
      [CLOSING, 'type', '@pop'],
      [/^[A-Za-z][\w -]*:/, 'keyword'],
      [/^(#|\/\/).*/, 'comment'],
    ],
  },
});
