import { monaco } from './monaco.ts';

export function optionsFor(title: string): monaco.editor.IStandaloneEditorConstructionOptions {
  const page = getComputedStyle(document.documentElement);
  return {
    ariaLabel: `${title} editor. To leave it, press Escape and then Tab.`,
    fontFamily: page.getPropertyValue('--mono'),
    fontSize: Math.round(0.87 * parseFloat(page.fontSize)),
    tabSize: 2,
    wordWrap: 'on',
    wrappingIndent: 'indent',
    lineNumbersMinChars: 3,
    folding: false,
    lineDecorationsWidth: 10,
    minimap: { enabled: false },
    scrollBeyondLastLine: false,
    scrollbar: { alwaysConsumeMouseWheel: false, verticalScrollbarSize: 10 },
    overviewRulerBorder: false,
    renderLineHighlight: 'none',
    hideCursorInOverviewRuler: true,
    guides: { indentation: false },
    fixedOverflowWidgets: true,
    contextmenu: false,
    wordBasedSuggestions: 'off',
    acceptSuggestionOnEnter: 'smart',
    autoClosingBrackets: 'never',
  };
}

/** Tab indents, so Escape gives it back to the page. */
export function letEscapeLeave(editor: monaco.editor.IStandaloneCodeEditor): void {
  editor.onKeyDown(
    ({ keyCode }) => keyCode === monaco.KeyCode.Escape && editor.updateOptions({ tabFocusMode: true }),
  );
  editor.onDidBlurEditorText(() => editor.updateOptions({ tabFocusMode: false }));
  editor.onDidChangeModelContent(() => editor.updateOptions({ tabFocusMode: false }));
}
