import type { SourceFile, Span } from '../source.ts';

/** A text without its byte-order mark, and the way from offsets in it to lines and columns. */
export class Lines {
  readonly file: string;
  readonly text: string;
  private readonly starts = [0];

  constructor({ name, text }: SourceFile) {
    this.file = name;
    this.text = text.startsWith('\ufeff') ? text.slice(1) : text;
    for (const lineEnd = /\r\n?|\n/g; lineEnd.test(this.text);) this.starts.push(lineEnd.lastIndex);
  }

  span(start: number, end: number): Span {
    const line = this.lineOf(start);
    const endLine = end < (this.starts[line] ?? Infinity) ? line : this.lineOf(end);
    const column = start - this.starts[line - 1] + 1;
    return { file: this.file, line, column, endLine, endColumn: end - this.starts[endLine - 1] + 1 };
  }

  offsets({ line, column, endLine, endColumn }: Span): [start: number, end: number] {
    return [this.starts[line - 1] + column - 1, this.starts[endLine - 1] + endColumn - 1];
  }

  slice(at: Span): string {
    return this.text.slice(...this.offsets(at));
  }

  lineOf(offset: number): number {
    let low = 1;
    let high = this.starts.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.starts[middle] <= offset) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
