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
import type { monaco } from './monaco.ts';
import { letEscapeLeave, optionsFor } from './options.ts';

// If the worker is lost, the editors still edit, and the outline says what is wrong.
registerLanguages().catch(() => undefined);

const TITLES: Readonly<Record<Part, string>> = { model: 'Model', properties: 'Properties' };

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

  letEscapeLeave(editor);
  followMarks(editor, part);
  showMarkers();
}

function Source({ part }: { part: Part }) {
  const name = useWork(({ work }) => work[part].name);
  const language = useOutline(({ outline }) => outline?.language ?? 'prism');
  const theme = useTheme();
  const [options] = useState(() => optionsFor(TITLES[part]));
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
