import { Placeholder } from '../controls/Placeholder.tsx';
import { isRunning, useRun } from '../stores/run-store.ts';

/** What a view of the run shows while the worker holds no state space for it. */
export function NoRun() {
  const running = useRun(isRunning);
  return (
    <Placeholder>
      {running ? 'Exploring the model…' : 'This view fills in once the model has been checked.'}
    </Placeholder>
  );
}
