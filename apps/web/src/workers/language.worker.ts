import { CONTINUOUS_TYPES, FILTERS, FUNCTIONS, MODEL_KEYWORDS, PROPERTY_KEYWORDS } from '@pincer/language';
import { readFiles } from '../compute/language/files.ts';
import { outlineOf } from '../compute/language/outline.ts';
import { serve } from './serve.ts';

const api = {
  outline: outlineOf,
  vocabulary: () => ({
    model: [...MODEL_KEYWORDS, ...CONTINUOUS_TYPES.keys()],
    properties: [...PROPERTY_KEYWORDS, ...FILTERS],
    functions: FUNCTIONS,
  }),
  read: readFiles,
};

export type LanguageApi = typeof api;
export type Vocabulary = ReturnType<LanguageApi['vocabulary']>;

serve(api);
