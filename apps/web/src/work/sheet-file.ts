import { z } from 'zod';
import { LONGEST_NAME } from './work.ts';

/** The title is there for lists, which should not have to read each sheet. */
export const sheetFileSchema = z.object({
  title: z.string().max(LONGEST_NAME),
  name: z.string().min(1).max(LONGEST_NAME),
  text: z.string(),
});

/** A sheet as it is saved and shared. */
export type SheetFile = z.infer<typeof sheetFileSchema>;
