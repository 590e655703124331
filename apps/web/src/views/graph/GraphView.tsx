import './graph.css';
import { ReactFlowProvider } from '@xyflow/react';
import { counted } from '../../common/format.ts';
import { isSoundWay } from '../../common/naming.ts';
import type { Drawing } from '../../compute/graph/drawing.ts';
import { graphDot, graphSvg } from '../../compute/graph/graph-files.ts';
import { download } from '../../controls/download.ts';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { useRun } from '../../stores/run-store.ts';
import { useView } from '../../stores/view-store.ts';
import { NoRun } from '../../widgets/NoRun.tsx';
import { StateSearch } from '../../widgets/StateSearch.tsx';
import { Canvas } from './Canvas.tsx';
import { Inspector } from './Inspector.tsx';
import { OverlayControls } from './OverlayControls.tsx';
import { useBounds, useDrawing } from './use-drawing.ts';

export default function GraphView() {
  const { drawing, error, foldOthers } = useDrawing();
  if (error) return <Placeholder>The graph cannot be drawn: {error}</Placeholder>;
  return drawing ? <Graph drawing={drawing} foldOthers={foldOthers} /> : <NoRun />;
}

function captionOf({ isWhole, isFull, states, totalStates, strategy }: Drawing): string {
  const size = isWhole
    ? counted(totalStates, 'state')
    : `${states.length} of ${counted(totalStates, 'state')}. ${isFull ? 'No more fit.' : 'Select one to unfold it.'}`;
  return strategy === 'with memory' ? `${size} · This strategy needs memory: see the simulator.` : size;
}

function Graph({ drawing, foldOthers }: { drawing: Drawing; foldOthers: () => void }) {
  const bounds = useBounds(drawing);
  const property = useView((view) => view.property);
  const note = useRun(({ run }) => {
    const name = run?.properties.at(property)?.name ?? '';
    return run && !isSoundWay(run.work.settings) ? `${name} (not guaranteed: ordinary rounding)` : name;
  });
  return (
    <>
      <div className="toolbar">
        <OverlayControls hasChoices={drawing.hasChoices} />
        <span className="push" />
        <StateSearch label="Find state" />
      </div>
      <div className="graph">
        <ReactFlowProvider>
          <Canvas drawing={drawing} bounds={bounds} />
        </ReactFlowProvider>
        <Inspector />
      </div>
      <div className="toolbar foot small">
        <span className="muted">{captionOf(drawing)}</span>
        {!drawing.isWhole && (
          <button className="quiet" onClick={foldOthers}>
            Fold the others
          </button>
        )}
        <button className="quiet push" onClick={() => download('graph.svg', graphSvg(drawing, bounds, note))}>
          Export SVG
        </button>
        <button className="quiet" onClick={() => download('graph.dot', graphDot(drawing, bounds, note))}>
          Export DOT
        </button>
      </div>
    </>
  );
}
