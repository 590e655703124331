import { useStateDetails } from '../stores/use-selected-state.ts';
import { StateSearch } from './StateSearch.tsx';

/** Names the state that a view is about, and lets the user pick another. */
export function StatePicker() {
  const name = useStateDetails()?.name;
  return (
    <div className="field">
      State
      <strong className="mono">{name}</strong>
      <StateSearch label="Change" />
    </div>
  );
}
