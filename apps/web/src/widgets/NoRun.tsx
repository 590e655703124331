import { Placeholder } from '../controls/Placeholder.tsx';
import { check, isRunning, useRun } from '../stores/run-store.ts';

/** What a view of the run shows while the worker holds no state space for it. */
export function NoRun() {
  const running = useRun(isRunning);
  const end = useRun(({ attempt }) => attempt?.end);
  if (running) return <Placeholder>Exploring the model…</Placeholder>;
  if (end?.faults.length)
    return <Placeholder>The model could not be checked. The results say why.</Placeholder>;
  if (!end?.isTooLarge)
    return <Placeholder>This view fills in once the property has been checked.</Placeholder>;
  return (
    <Placeholder>
      This model is too large to be checked as you type.
      <button className="primary" onClick={() => void check()}>
        Check the model
      </button>
    </Placeholder>
  );
}
