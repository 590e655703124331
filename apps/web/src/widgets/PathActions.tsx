import type { Trace } from '@pincer/language';
import { markOnGraph } from '../stores/marked-path.ts';
import { openInSimulator } from '../stores/walk-store.ts';
import { useWork } from '../stores/work-store.ts';

/** The ways to look at a path of the present model. */
export function PathActions({ trace, hasGraph = true }: { trace: Trace; hasGraph?: boolean }) {
  const work = useWork((state) => state.work);
  return (
    <>
      {hasGraph && (
        <button className="quiet" onClick={() => markOnGraph(work, trace)}>
          Mark the path on the graph
        </button>
      )}
      <button className="quiet" onClick={() => void openInSimulator(work, trace)}>
        Open the path in the simulator
      </button>
    </>
  );
}
