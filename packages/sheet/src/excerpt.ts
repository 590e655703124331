import type { Diagnostic, Span } from '@pincer/language';
import type { Excerpt } from './sheet.ts';

export function spanOfLine(file: string, line: number, column = 1): Span {
  return { file, line, column, endLine: line + 1, endColumn: 1 };
}

/** Moves a diagnostic of one of the excerpts to its place in the sheet. Any other goes to the line `otherwise`. */
export function inSheet(
  { severity, code, message, at }: Diagnostic,
  file: string,
  excerpts: readonly Excerpt[],
  otherwise: number,
): Diagnostic {
  const excerpt = excerpts.find(({ name }) => name === at.file);
  if (!excerpt) return { severity, code, message, at: spanOfLine(file, otherwise) };
  const moved = (line: number, column: number): [number, number] => [
    excerpt.line + line - 1,
    column + excerpt.indents[Number(line > 1)],
  ];
  const [[line, column], [endLine, endColumn]] = [moved(at.line, at.column), moved(at.endLine, at.endColumn)];
  return { severity, code, message, at: { file, line, column, endLine, endColumn } };
}
