import {
  CONTINUOUS_TYPES,
  decodeText,
  FILTERS,
  FUNCTIONS,
  MODEL_KEYWORDS,
  PROPERTY_KEYWORDS,
} from '@pincer/language';
import type { SourceFile } from '@pincer/language';
import { outlineOf } from '../compute/language/outline.ts';
import { serve } from './serve.ts';

const api = {
  outline: outlineOf,
  vocabulary: () => ({
    model: [...MODEL_KEYWORDS, ...CONTINUOUS_TYPES.keys()],
    properties: [...PROPERTY_KEYWORDS, ...FILTERS],
    functions: FUNCTIONS,
  }),
  async read(file: File): Promise<SourceFile> {
    const text = decodeText(new Uint8Array(await file.arrayBuffer()));
    if (text.includes('\0')) throw new Error(`${file.name} is not a text file`);
    return { name: file.name, text };
  },
};

export type LanguageApi = typeof api;
export type Vocabulary = ReturnType<LanguageApi['vocabulary']>;

serve(api);
