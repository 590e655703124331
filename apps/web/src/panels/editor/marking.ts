import { useView } from '../../stores/view-store.ts';
import { partAt, rangeOf, type Part } from './documents.ts';
import type { monaco } from './monaco.ts';

/** Highlights what a view or a message points at, such as the commands of a choice, until the next edit. */
export function followMarks(editor: monaco.editor.ICodeEditor, part: Part): void {
  const decorations = editor.createDecorationsCollection();
  const options = { className: 'marked-text', linesDecorationsClassName: 'marked-line' };
  const unsubscribe = useView.subscribe(({ marked }, before) => {
    if (marked === before.marked) return;
    const ranges = marked.filter((span) => partAt(span) === part).map(rangeOf);
    decorations.set(ranges.map((range) => ({ range, options })));
    if (ranges.length === 0) return;
    editor.setPosition({ lineNumber: ranges[0].startLineNumber, column: ranges[0].startColumn });
    editor.revealRangeInCenterIfOutsideViewport(ranges[0]);
  });
  editor.onDidChangeModelContent(() => decorations.clear());
  editor.onDidDispose(unsubscribe);
}
