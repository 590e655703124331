import './editor.css';
import { Editor } from '@monaco-editor/react';
import { useState } from 'react';
import { download } from '../../controls/download.ts';
import { Split } from '../../controls/Split.tsx';
import { useOutline } from '../../stores/outline-store.ts';
import { useTheme } from '../../stores/theme.ts';
import { editWork, useWork } from '../../stores/work-store.ts';
import { uriOf, type Part } from './documents.ts';
import { registerLanguages } from './languages.ts';
import { showMarkers } from './markers.ts';
import { followMarks } from './marking.ts';
import { monaco } from './monaco.ts';

// If the worker is lost, the editors still edit, and the outline says what is wrong.
registerLanguages().catch(() => undefined);

const TITLES: Readonly<Record<Part, string>> = { model: 'Model', properties: 'Properties' };

function optionsFor(part: Part): monaco.editor.IStandaloneEditorConstructionOptions {
  const page = getComputedStyle(document.documentElement);
  return {
    ariaLabel: `${TITLES[part]} editor. To leave it, press Escape and then Tab.`,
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

/** The editor owns its text, and is given another only when another work is opened. */
function connect(editor: monaco.editor.IStandaloneCodeEditor, part: Part): void {
  const load = (): void => {
    editor.setValue(useWork.getState().work[part].text);
    editor.setScrollTop(0);
  };
  load();
  editor.onDidDispose(useWork.subscribe(({ opening }, before) => opening !== before.opening && load()));
  editor.onDidChangeModelContent(({ isFlush }) => {
    if (!isFlush) editWork({ [part]: { name: useWork.getState().work[part].name, text: editor.getValue() } });
  });

  // Tab indents, so Escape gives it back to the page.
  editor.onKeyDown(
    ({ keyCode }) => keyCode === monaco.KeyCode.Escape && editor.updateOptions({ tabFocusMode: true }),
  );
  editor.onDidBlurEditorText(() => editor.updateOptions({ tabFocusMode: false }));
  editor.onDidChangeModelContent(() => editor.updateOptions({ tabFocusMode: false }));
  followMarks(editor, part);
  showMarkers();
}

function Source({ part }: { part: Part }) {
  const name = useWork(({ work }) => work[part].name);
  const language = useOutline(({ outline }) => outline?.language ?? 'prism');
  const theme = useTheme();
  const [options] = useState(() => optionsFor(part));
  return (
    <div className={`source ${part}`} data-testid={`${part}-editor`}>
      <div className="row">
        <h2>{TITLES[part]}</h2>
        <span className="muted small">{name}</span>
        <button
          className="quiet small push"
          aria-label={`Download the ${part}`}
          onClick={() => download(name, useWork.getState().work[part].text)}
        >
          Download
        </button>
      </div>
      <div className="source-text">
        <Editor
          path={uriOf(part).toString()}
          language={part === 'model' ? language : 'prism-properties'}
          theme={`pincer-${theme}`}
          options={options}
          loading=""
          onMount={(editor) => connect(editor, part)}
        />
      </div>
    </div>
  );
}

export default function Editors() {
  return (
    <Split
      name="texts"
      label="Height of the model"
      orientation="vertical"
      share={70}
      least={['4.5rem', '4.5rem']}
    >
      <Source part="model" />
      <Source part="properties" />
    </Split>
  );
}
