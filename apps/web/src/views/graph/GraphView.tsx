import './graph.css';
import { useState } from 'react';
import { download } from '../../controls/download.ts';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { unmarkPath, useMarkedPath } from '../../stores/marked-path.ts';
import { usePicking } from '../../stores/position-store.ts';
import { useRun } from '../../stores/run-store.ts';
import { useSweep } from '../../stores/sweep-store.ts';
import { isSoundWay } from '../../text/naming.ts';
import { NoRun } from '../../widgets/NoRun.tsx';
import { SweepSlider } from '../../widgets/SweepSlider.tsx';
import { Controls } from './Controls.tsx';
import { graphDot, graphSvg } from './drawing/files.ts';
import { useGraph } from './graph-store.ts';
import { Inspector } from './Inspector.tsx';
import { Legend, Readout } from './Legend.tsx';
import { Stage } from './Stage.tsx';
import { useDrawing, useValues, type Drawing } from './use-drawing.ts';
import { useFrame, type Frame } from './use-frame.ts';
import { useScene } from './use-scene.ts';

/** What the bounds in a file are of, and whether they are guaranteed. */
function noteOn({ property, work }: Drawing): string {
  const { sweep = Infinity } = useSweep.getState();
  const name = useRun.getState().run?.properties.at(property)?.name ?? '';
  const when = Number.isFinite(sweep) ? `, after sweep ${sweep}` : '';
  return `${name}${when}${isSoundWay(work.settings) ? '' : ' (not guaranteed: ordinary rounding)'}`;
}

export default function GraphView() {
  const [element, setElement] = useState<HTMLElement | null>(null);
  const whole = useFrame(element);
  const { drawing, error, isBusy, foldOthers } = useDrawing(
    whole !== undefined && whole.width < 0.8 * whole.height,
  );
  return (
    <div ref={setElement} className="graph" aria-busy={isBusy}>
      {drawing && whole ? (
        <Graph drawing={drawing} firstFrame={whole} foldOthers={foldOthers} />
      ) : error ? (
        <Placeholder>
          The graph cannot be drawn: {error}
          <button onClick={() => useGraph.setState({ placing: 'unfolding' })}>
            Unfold it state by state
          </button>
        </Placeholder>
      ) : isBusy ? (
        <Placeholder>Drawing…</Placeholder>
      ) : (
        <NoRun />
      )}
    </div>
  );
}

interface Props {
  readonly drawing: Drawing;
  /** Stands in for the canvas until that has been measured. */
  readonly firstFrame: Frame;
  readonly foldOthers: () => void;
}

function Graph({ drawing, firstFrame, foldOthers }: Props) {
  const [canvas, setCanvas] = useState<HTMLElement | null>(null);
  const frame = useFrame(canvas);
  const values = useValues(drawing);
  const { scene, selected, controls } = useScene(drawing, frame ?? firstFrame, canvas);
  const isInspecting = useGraph((graph) => graph.isInspecting);
  const trace = useMarkedPath(drawing.work);
  const picking = usePicking(drawing.work);
  // The first layout of a diagram is the one made for the most detail.
  const exported = drawing.diagrams.find(({ flow }) => flow === scene.figure.flow) ?? scene.figure;
  const svg = (): string => graphSvg(exported, scene.scale, values, noteOn(drawing));
  return (
    <>
      <Controls drawing={drawing} />
      {picking && (
        <p className="picking small" role="status">
          Click a state to select it for the exercise, and again to drop it. {picking.picked.length} selected.
        </p>
      )}
      <div className="graph-body">
        <div ref={setCanvas} className="canvas" role="group" aria-label="State graph">
          {frame && (
            <Stage
              scene={scene}
              values={values}
              selected={selected}
              trace={trace}
              picking={picking}
              frame={frame}
              controls={controls}
            />
          )}
        </div>
        {isInspecting && <Inspector />}
      </div>
      <Readout scene={scene} values={values} />
      <Legend values={values} controls={controls} />
      <div className="toolbar foot small">
        <SweepSlider />
        <span className="field push">
          {trace && (
            <button className="quiet" onClick={unmarkPath}>
              Unmark the path
            </button>
          )}
          {drawing.sketch.kind === 'unfolding' && (
            <button className="quiet" onClick={foldOthers}>
              Fold the others
            </button>
          )}
          <button className="quiet" onClick={() => download('graph.svg', svg())}>
            Export SVG
          </button>
          {drawing.sketch.kind !== 'cells' && (
            <button
              className="quiet"
              onClick={() => download('graph.dot', graphDot(drawing.sketch, values, noteOn(drawing)))}
            >
              Export DOT
            </button>
          )}
        </span>
      </div>
    </>
  );
}
