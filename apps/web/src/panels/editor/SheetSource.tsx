import './editor.css';
import { Editor } from '@monaco-editor/react';
import { useEffect, useImperativeHandle, useState, type Ref } from 'react';
import { editSheet, useSheet } from '../../stores/sheet-store.ts';
import { useTheme } from '../../stores/theme.ts';
import { rangeOf } from './documents.ts';
import { monaco } from './monaco.ts';
import { letEscapeLeave, optionsFor } from './options.ts';
import { SHEET_LANGUAGE } from './sheet-language.ts';

type CodeEditor = monaco.editor.IStandaloneCodeEditor;

export interface SheetCursor {
  goToLine(line: number): void;
}

/** Which opening the editor's text and its undo history belong to. They outlast a visit to the workbench. */
let loaded: number | undefined;

/** The editor owns its text. A step that the page adds comes in as one edit, which can be undone. */
function follow(editor: CodeEditor): void {
  const { open, opening } = useSheet.getState();
  const model = editor.getModel();
  if (!open || !model) return;
  if (loaded !== opening) model.setValue(open.file.text);
  else if (model.getValue() !== open.file.text) {
    model.pushStackElement();
    model.pushEditOperations(null, [{ range: model.getFullModelRange(), text: open.file.text }], () => null);
    model.pushStackElement();
    editor.setPosition(model.getFullModelRange().getEndPosition());
    editor.revealLine(model.getLineCount());
  }
  loaded = opening;
  if (open.readText !== open.file.text) return;
  const { Error, Warning } = monaco.MarkerSeverity;
  const markers = open.sheet.diagnostics.map(({ severity, message, at }) => ({
    ...rangeOf(at),
    message,
    severity: severity === 'error' ? Error : Warning,
  }));
  monaco.editor.setModelMarkers(model, 'pincer', markers);
}

function connect(editor: CodeEditor): void {
  editor.getModel()?.setEOL(monaco.editor.EndOfLineSequence.LF);
  follow(editor);
  editor.onDidDispose(useSheet.subscribe(() => follow(editor)));
  editor.onDidChangeModelContent(({ isFlush }) => {
    const text = editor.getValue();
    if (!isFlush && text !== useSheet.getState().open?.file.text) editSheet({ text });
  });
  letEscapeLeave(editor);
}

interface Props {
  readonly ref: Ref<SheetCursor>;
  /** The caret has moved to a line. */
  readonly onLine: (line: number) => void;
}

export function SheetSource({ ref, onLine }: Props) {
  const theme = useTheme();
  const [editor, setEditor] = useState<CodeEditor>();
  const [options] = useState(() => ({
    ...optionsFor('Sheet'),
    quickSuggestions: false,
    unicodeHighlight: { ambiguousCharacters: false },
  }));
  useImperativeHandle(ref, () => ({
    goToLine(line) {
      editor?.setPosition({ lineNumber: line, column: 1 });
      editor?.revealLineInCenter(line);
      editor?.focus();
    },
  }));
  useEffect(() => {
    const listener = editor?.onDidChangeCursorPosition(({ position }) => onLine(position.lineNumber));
    return () => listener?.dispose();
  }, [editor, onLine]);
  return (
    <div className="source-text" data-testid="sheet-editor">
      <Editor
        path="pincer:/sheet"
        keepCurrentModel
        language={SHEET_LANGUAGE}
        theme={`pincer-${theme}`}
        options={options}
        loading=""
        onMount={(mounted) => {
          connect(mounted);
          setEditor(mounted);
        }}
      />
    </div>
  );
}
