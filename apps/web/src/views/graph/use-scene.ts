import { useMemo } from 'react';
import { useView } from '../../stores/view-store.ts';
import { gridFigure, rowFigure } from './drawing/by-variables.ts';
import { Framing } from './drawing/camera.ts';
import { bestFigure } from './drawing/diagram.ts';
import type { Figure } from './drawing/figure.ts';
import { overviewFigure } from './drawing/overview.ts';
import { sceneOf } from './drawing/scene.ts';
import { useCamera } from './use-camera.ts';
import type { Drawing } from './use-drawing.ts';
import type { Frame } from './use-frame.ts';

function figureOf({ sketch, wording, axes, diagrams }: Drawing, frame: Frame): Figure {
  if (axes.length === 2) return gridFigure(sketch, wording, axes, frame.rem);
  if (axes.length === 1) return rowFigure(sketch, wording, axes[0], frame, frame.rem);
  return diagrams.length > 0
    ? bestFigure(diagrams, frame, frame.rem)
    : overviewFigure(sketch, wording, frame);
}

/** What is seen of a drawing in a frame, through a camera that the user moves on `element`. */
export function useScene(drawing: Drawing, frame: Frame, element: HTMLElement | null) {
  const framing = useMemo(() => new Framing(figureOf(drawing, frame), frame), [drawing, frame]);
  const { figure } = framing;
  const { sketch } = figure;
  const state = useView((view) => view.state);
  const selected = useMemo(() => {
    const node = sketch.states.findIndex((each) => each.state === state);
    return node < 0 ? undefined : node;
  }, [sketch, state]);

  // An unfolding looks again at its newest states in each frame. Other figures keep their zoom.
  const size = sketch.kind === 'unfolding' && [frame.width, frame.height, sketch.links.length];
  const identity = JSON.stringify([figure.kind, drawing.axes, figure.width, sketch.states.length, size]);
  const controls = useCamera(element, framing, identity, selected);

  const { zoom } = controls.camera;
  // A diagram is drawn whole, and its arrows do not depend on the selection.
  const isWhole = figure.kind === 'diagram';
  const { x, y, width, height } = framing.windowOf(isWhole ? framing.whole : controls.camera);
  const picked = isWhole ? undefined : selected;
  const scene = useMemo(
    () =>
      sceneOf(figure, {
        scale: framing.scaleAt(zoom),
        rem: frame.rem,
        window: { x, y, width, height },
        selected: picked,
      }),
    [framing, figure, zoom, frame.rem, x, y, width, height, picked],
  );
  return { scene, selected, controls };
}
