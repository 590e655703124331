import type { Fix } from '@pincer/language';
import { currentOutline, isOutlined } from '../../stores/outline-store.ts';
import { useWork } from '../../stores/work-store.ts';
import { editorOf, LANGUAGES, partAt, PARTS, rangeOf, uriOf } from './documents.ts';
import { useChosenFix } from './fixing.ts';
import { monaco } from './monaco.ts';

/** The places in a fix hold only for the texts that were outlined. */
function arePlacesCurrent(): boolean {
  return isOutlined(useWork.getState().work);
}

function actionOf({ title, edits }: Fix, isPreferred: boolean): monaco.languages.CodeAction {
  const changes = edits.flatMap(({ at, text }) => {
    const part = partAt(at);
    const model = part && monaco.editor.getModel(uriOf(part));
    return model
      ? { resource: model.uri, versionId: model.getVersionId(), textEdit: { range: rangeOf(at), text } }
      : [];
  });
  return { title, kind: 'quickfix', isPreferred, edit: { edits: changes } };
}

/** Makes the edits as one step that can be undone. */
function carryOut({ edits }: Fix): void {
  if (!arePlacesCurrent()) return;
  for (const part of PARTS) {
    const changes = edits
      .filter(({ at }) => partAt(at) === part)
      .map(({ at, text }) => ({ range: rangeOf(at), text }));
    const editor = editorOf(part);
    if (!editor || changes.length === 0) continue;
    editor.pushUndoStop();
    editor.executeEdits('fix', changes, ([{ range }]) => [
      monaco.Selection.fromPositions(monaco.Range.getEndPosition(range)),
    ]);
    editor.pushUndoStop();
    editor.revealRangeInCenterIfOutsideViewport(changes[0].range);
    editor.focus();
  }
}

export function registerQuickFixes(): void {
  useChosenFix.subscribe(({ fix }) => fix && carryOut(fix));
  monaco.languages.registerCodeActionProvider(
    LANGUAGES,
    {
      async provideCodeActions(text, { startLineNumber, endLineNumber }) {
        const diagnostics = (await currentOutline())?.diagnostics ?? [];
        const here = diagnostics.filter(({ at }) => {
          const part = partAt(at);
          return (
            part &&
            uriOf(part).path === text.uri.path &&
            at.line <= endLineNumber &&
            at.endLine >= startLineNumber
          );
        });
        const actions = arePlacesCurrent()
          ? here.flatMap(({ fixes = [] }) => fixes.map((fix) => actionOf(fix, fixes.length === 1)))
          : [];
        return { actions, dispose: () => undefined };
      },
    },
    { providedCodeActionKinds: ['quickfix'] },
  );
}
