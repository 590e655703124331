import { useState, type SubmitEvent } from 'react';
import type { StateName } from '../compute/states/state-details.ts';
import { DialogButton } from '../controls/DialogButton.tsx';
import { useView } from '../stores/view-store.ts';
import { counted } from '../text/format.ts';
import { messageOf } from '../workers/handle.ts';
import { runWorker } from '../workers/workers.ts';

/** Selects a state by a condition on its variables. */
export function StateSearch({ label }: { label: string }) {
  return (
    <DialogButton label={label} title="Find a state">
      {(close) => <Search close={close} />}
    </DialogButton>
  );
}

function Search({ close }: { close: () => void }) {
  const [condition, setCondition] = useState('');
  const [{ found, message }, setAnswer] = useState<{ found: readonly StateName[]; message?: string }>({
    found: [],
  });
  const search = async (event: SubmitEvent): Promise<void> => {
    event.preventDefault();
    try {
      const { property } = useView.getState();
      const answer = await runWorker.call((api) => api.search(property, condition.trim() || 'true'));
      const { found, count } = answer ?? { found: [], count: 0 };
      const rest = count > found.length ? `; these are the first ${found.length}` : '';
      setAnswer({ found, message: `${counted(count, 'state')} found${rest}.` });
    } catch (error) {
      setAnswer({ found: [], message: messageOf(error) });
    }
  };
  return (
    <>
      <form className="field" onSubmit={(event) => void search(event)}>
        <input
          className="mono"
          style={{ flex: 1 }}
          aria-label="Condition"
          placeholder='x=3 & !"done", or nothing for all states'
          value={condition}
          onChange={({ target }) => setCondition(target.value)}
        />
        <button className="primary">Search</button>
      </form>
      <p role="status">{message}</p>
      <ul className="row">
        {found.map(({ state, name }) => (
          <li key={state}>
            <button
              className="mono"
              style={{ whiteSpace: 'normal' }}
              onClick={() => {
                useView.setState({ state });
                close();
              }}
            >
              {name}
            </button>
          </li>
        ))}
      </ul>
    </>
  );
}
