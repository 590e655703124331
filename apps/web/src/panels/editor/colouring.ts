import type { Vocabulary } from '../../workers/language.worker.ts';
import { monaco } from './monaco.ts';

function prismTokens(
  keywords: readonly string[],
  functions: readonly string[],
): monaco.languages.IMonarchLanguage {
  return {
    keywords,
    functions,
    tokenizer: {
      root: [
        [/\/\/.*/, 'comment'],
        [/"[^"]*"/, 'string'],
        [/\d+(\.\d+)?([eE][-+]?\d+)?/, 'number'],
        [
          /[A-Za-z_]\w*/,
          { cases: { '@keywords': 'keyword', '@functions': 'type', '@default': 'identifier' } },
        ],
        [/->/, 'keyword'],
      ],
    },
  };
}

const JANI_TOKENS: monaco.languages.IMonarchLanguage = {
  tokenizer: {
    root: [
      [/"([^"\\]|\\.)*"(?=\s*:)/, 'keyword'],
      [/"([^"\\]|\\.)*"/, 'string'],
      [/-?\d+(\.\d+)?([eE][-+]?\d+)?|true|false|null/, 'number'],
    ],
  },
};

/** Monaco takes no CSS variables, so these repeat the colours of theme.css. */
const PALETTES = {
  light: {
    base: 'vs',
    ground: '#ffffff',
    comment: '#515c6d',
    keyword: '#1d5fc2',
    string: '#14653a',
    number: '#9c3f00',
    type: '#7a30b8',
  },
  dark: {
    base: 'vs-dark',
    ground: '#191e27',
    comment: '#a9b3c4',
    keyword: '#82b4ff',
    string: '#7bd8a2',
    number: '#ffa561',
    type: '#d0a2ff',
  },
} as const;

export function defineThemes(): void {
  for (const [name, { base, ground, ...tokens }] of Object.entries(PALETTES)) {
    monaco.editor.defineTheme(`pincer-${name}`, {
      base,
      inherit: true,
      rules: Object.entries(tokens).map(([token, foreground]) => ({ token, foreground })),
      colors: { 'editor.background': ground, 'editorLineNumber.foreground': tokens.comment },
    });
  }
}

export function registerColouring({ model, properties, functions }: Vocabulary): void {
  monaco.languages.setMonarchTokensProvider('prism', prismTokens(model, functions));
  monaco.languages.setMonarchTokensProvider('prism-properties', prismTokens(properties, functions));
  monaco.languages.setMonarchTokensProvider('jani', JANI_TOKENS);
}
