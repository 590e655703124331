import './check.css';
import { DialogButton } from '../../controls/DialogButton.tsx';
import { cancel, check, isRunning, useRun } from '../../stores/run-store.ts';
import { editSettings, useWork } from '../../stores/work-store.ts';
import { WayPicker } from '../../widgets/WayPicker.tsx';
import { Options } from './Options.tsx';

export function RunBar() {
  const settings = useWork(({ work }) => work.settings);
  const canCancel = useRun((state) => isRunning(state) && !state.attempt?.isCancelled);
  return (
    <div className="toolbar run-bar">
      <button
        className="primary"
        title="Ctrl+Enter"
        aria-keyshortcuts="Control+Enter"
        onClick={() => void check()}
      >
        Check
      </button>
      {/* A disabled button would drop the focus. */}
      <button aria-disabled={!canCancel} onClick={() => canCancel && cancel()}>
        Cancel
      </button>
      <WayPicker label="Method" way={settings} onChange={editSettings} />
      <DialogButton className="quiet push desk-only" label="Options" title="Options">
        {() => <Options />}
      </DialogButton>
    </div>
  );
}
