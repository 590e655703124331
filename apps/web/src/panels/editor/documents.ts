import type { Span } from '@pincer/language';
import { useWork } from '../../stores/work-store.ts';
import { monaco } from './monaco.ts';

/** The two texts of a work. */
export type Part = 'model' | 'properties';

export const PARTS: readonly Part[] = ['model', 'properties'];
export const LANGUAGES = ['prism', 'prism-properties', 'jani'];

export function uriOf(part: Part): monaco.Uri {
  return monaco.Uri.parse(`pincer:/${part}`);
}

export function partAt({ file }: Span): Part | undefined {
  const { work } = useWork.getState();
  return PARTS.find((part) => work[part].name === file);
}

export function editorOf(part: Part): monaco.editor.ICodeEditor | undefined {
  return monaco.editor.getEditors().find((editor) => editor.getModel()?.uri.path === uriOf(part).path);
}

export function rangeOf({ line, column, endLine, endColumn }: Span): monaco.IRange {
  return { startLineNumber: line, startColumn: column, endLineNumber: endLine, endColumn };
}
