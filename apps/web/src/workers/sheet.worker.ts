import { sheetCalls } from '../compute/sheet/reading.ts';
import { serve } from './serve.ts';

export type SheetApi = typeof sheetCalls;

serve(sheetCalls);
