import { useCallback, useState } from 'react';
import type { Drawing } from '../../compute/graph/drawing.ts';
import type { StateBounds } from '../../compute/graph/graph-files.ts';
import { useRun } from '../../stores/run-store.ts';
import { useQuery } from '../../stores/use-query.ts';
import { useSelectedState, type Ask } from '../../stores/use-selected-state.ts';
import { useView } from '../../stores/view-store.ts';
import { layoutWorker, runWorker } from '../../workers/workers.ts';

const NO_BOUNDS: StateBounds = new Map();

/** The drawing of the selected property. In a large model, each state that gets selected unfolds. */
export function useDrawing() {
  const property = useView((view) => view.property);
  const selected = useView((view) => view.state);
  const overlays = useView((view) => view.overlays);
  const revision = useRun(({ run, revision }) => run && revision);
  const model = useRun(({ numbering }) => numbering);
  const [unfolding, setUnfolding] = useState({ model, states: [selected] });
  if (unfolding.model !== model) setUnfolding({ model, states: [selected] });
  else if (!unfolding.states.includes(selected))
    setUnfolding({ model, states: [...unfolding.states, selected] });

  const unfolded = unfolding.states;
  const { value: drawing, error } = useQuery(
    useCallback(
      async (signal: AbortSignal): Promise<Drawing | undefined> => {
        if (revision === undefined) return undefined;
        const sketch = await runWorker.call((api) => api.graph(property, { unfolded, overlays }));
        return sketch && { ...sketch, ...(await layoutWorker.job(signal, (api) => api.layOut(sketch))) };
      },
      [property, unfolded, overlays, revision],
    ),
  );
  return { drawing, error, foldOthers: () => setUnfolding({ model, states: [selected] }) };
}

/** The bounds of the drawn states. They change far more often than the drawing. */
export function useBounds({ states }: Drawing): StateBounds {
  const ask = useCallback<Ask<StateBounds>>(
    (api, property) =>
      api.bounds(
        property,
        states.map(({ state }) => state),
      ),
    [states],
  );
  return useSelectedState(ask).value ?? NO_BOUNDS;
}
