import type { Cursor } from './cursor.ts';

const COMMENT = /\/\/[^\r\n]*|\/\*[\s\S]*?\*\//g;
const LINE_END = /\r\n?|\n/;

/** A comment that holds an operator with its brackets is a property put aside, and describes no other. */
const PUT_ASIDE = /^("[^"]*"\s*:\s*)?(filter\s*\(.*\)|[PRT](min|max)?\s*[{=<>].*\[.*\])\s*;?$/;

interface Comment {
  readonly lines: readonly string[];
  readonly firstLine: number;
  readonly lastLine: number;
}

/** The comments between the token that many ahead of the cursor and the one before it. */
function commentsBefore(cursor: Cursor, ahead: number): Comment[] {
  const { lines } = cursor;
  const token = cursor.peek(ahead);
  const from = token.index === 0 ? 0 : cursor.peek(ahead - 1).end;
  const gap = lines.text.slice(from, token.kind === 'end' ? undefined : token.startOffset);
  return [...gap.matchAll(COMMENT)].map(({ 0: text, index }) => ({
    lines: text.startsWith('//')
      ? [text.replace(/^\/+/, '').trim()]
      : text
          .slice(2, -2)
          .split(LINE_END)
          .map((line) => line.replace(/^\s*\*+/, '').trim()),
    firstLine: lines.lineOf(from + index),
    lastLine: lines.lineOf(from + index + text.length),
  }));
}

/** The comment of the property that runs from the token with the index `first` up to the cursor. */
export function commentOf(cursor: Cursor, first: number): string | undefined {
  const { lines } = cursor;
  const start = first - cursor.index;
  const earlierLine = first === 0 ? 0 : lines.lineOf(cursor.peek(start - 1).end);
  const own: Comment[] = [];
  let line = lines.lineOf(cursor.peek(start).startOffset);
  for (const comment of commentsBefore(cursor, start).reverse()) {
    if (comment.lastLine < line - 1 || comment.firstLine === earlierLine) break;
    if (PUT_ASIDE.test(comment.lines[0])) break;
    own.push(comment);
    line = comment.firstLine;
  }
  own.reverse();
  const next = Number(cursor.sees(';'));
  const lastLine = lines.lineOf(cursor.peek(next - 1).end);
  const behind = commentsBefore(cursor, next).filter(({ firstLine }) => firstLine === lastLine);
  // A rule of dashes or stars says nothing.
  const said = [...own, ...behind]
    .flatMap((comment) => comment.lines)
    .filter((text) => /[^-=*/#_~\s]/.test(text));
  return said.join('\n') || undefined;
}
