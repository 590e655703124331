import { InputError, type Span } from '../../source.ts';
import { abridged } from '../../text/wording.ts';
import type { Cursor } from '../cursor.ts';
import type { Token } from '../tokens.ts';

/** A replacement of the text between two offsets. */
export interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

export function replaced(text: string, first: Token, last = first): Edit {
  return { start: first.startOffset, end: last.end, text };
}

export function inserted(text: string, offset: number): Edit {
  return { start: offset, end: offset, text };
}

/** The text of some tokens as it is written, or as it is after the edits, which lie within it and are in order. */
export function textOf({ lines }: Cursor, first: Token, last = first, edits: readonly Edit[] = []): string {
  let [text, offset] = ['', first.startOffset];
  for (const edit of edits)
    [text, offset] = [text + lines.text.slice(offset, edit.start) + edit.text, edit.end];
  return text + lines.text.slice(offset, Math.max(offset, last.end));
}

/** A piece of text on one line, for a message. */
export function shown(text: string): string {
  return abridged(
    text
      .replace(/\/\/.*/g, '')
      .replace(/\s+/g, ' ')
      .trim(),
    70,
  );
}

/** An error of syntax with the edits that surely mend it, if there are any. */
export function mendable(
  { lines }: Cursor,
  message: string,
  at: Span,
  edits: readonly Edit[] = [],
  title?: string,
): InputError {
  if (edits.length === 0) return InputError.of('syntax', message, at);
  const [old, next] = [shown(lines.text.slice(edits[0].start, edits[0].end)), shown(edits[0].text)];
  const fix = {
    title: title ?? (!old ? `Insert ${next}` : next ? `Replace ${old} by ${next}` : `Remove ${old}`),
    edits: edits.map(({ start, end, text }) => ({ at: lines.span(start, end), text })),
  };
  return InputError.of('syntax', message, at, { fixes: [fix] });
}

/** An error at some tokens, which the given text is to replace. */
export function rewritten(
  cursor: Cursor,
  message: string,
  text: string,
  first: Token,
  last = first,
): InputError {
  return mendable(cursor, message, cursor.span(first, last), [replaced(text, first, last)]);
}
