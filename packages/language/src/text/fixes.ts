import type { Fix, Span } from '../source.ts';
import { abridged } from './wording.ts';

/** The empty span at the start of another. */
export function before(at: Span): Span {
  return { ...at, endLine: at.line, endColumn: at.column };
}

/** A fix of one edit, whose title shows what is to be written. */
export function writing(text: string, at: Span, shown = text): Fix {
  return { title: `Write ${abridged(shown.trim(), 50)}`, edits: [{ at, text }] };
}
