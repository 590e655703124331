import { useCallback, useState } from 'react';
import type { GraphRequest, Sketch } from '../../compute/graph/sketch.ts';
import type { Values } from '../../compute/graph/values.ts';
import { useRun } from '../../stores/run-store.ts';
import { useSweep } from '../../stores/sweep-store.ts';
import { useQuery } from '../../stores/use-query.ts';
import { useView } from '../../stores/view-store.ts';
import type { Work } from '../../work/work.ts';
import { layoutWorker, runWorker } from '../../workers/workers.ts';
import { axesFor } from './drawing/by-variables.ts';
import { diagramFigure, skeletonsOf } from './drawing/diagram.ts';
import type { Figure } from './drawing/figure.ts';
import { wordingOf, type Wording } from './drawing/wording.ts';
import { useGraph, type Placing } from './graph-store.ts';
import { pageMeasure } from '../../charts/measure.ts';

const measure = pageMeasure();
const NONE: readonly number[] = [];

/** A sketch with all that can be known of its look before its frame is. */
export interface Drawing {
  readonly sketch: Sketch;
  readonly wording: Wording;
  /** The variables that place its states, if any do. */
  readonly axes: readonly number[];
  /** Otherwise, for a sketch with routed arrows, the layouts to choose from. */
  readonly diagrams: readonly Figure[];
  /** What it is of, and the bounds when it was made. */
  readonly work: Work;
  readonly property: number;
  readonly values?: Values;
}

/** A sketch in the form that suits the placing, with the variables that place it. */
async function askSketch(
  property: number,
  placing: Placing | undefined,
  request: Omit<GraphRequest, 'wanted'>,
): Promise<Pick<Drawing, 'sketch' | 'axes'> | undefined> {
  const ask = (wanted: GraphRequest['wanted']) =>
    runWorker.call((api) => api.graph(property, { ...request, wanted }));
  const first = await ask(
    placing === 'unfolding' ? placing : typeof placing === 'object' ? 'cells' : 'whole',
  );
  const axes = !first || typeof placing === 'string' ? [] : axesFor(first, placing);
  // Only a sketch can tell whether a model opens on its variables, or still has those that were chosen.
  const isAmiss = axes.length > 0 ? first?.kind === 'diagram' : typeof placing === 'object';
  const sketch = isAmiss ? await ask(axes.length > 0 ? 'cells' : 'whole') : first;
  return sketch && { sketch, axes };
}

function askValues({ states }: Sketch, property: number, sweep?: number): Promise<Values | undefined> {
  const numbers = states.map(({ state }) => state);
  return runWorker.call((api) => api.values(property, numbers, sweep));
}

/** The states that have been selected in this model, the latest last. */
function useVisited(isRecording: boolean) {
  const selected = useView((view) => view.state);
  const numbering = useRun((state) => state.numbering);
  const [visited, setVisited] = useState({ numbering, states: [selected] });
  const forget = (): void => setVisited({ numbering, states: [selected] });
  if (visited.numbering !== numbering) forget();
  else if (visited.states.at(-1) !== selected) {
    const others = isRecording ? visited.states.filter((state) => state !== selected) : [];
    setVisited({ numbering, states: [...others, selected] });
  }
  return { visited: visited.states, forget };
}

/** The drawing of the selected property. In an unfolding, each state that gets selected unfolds. */
export function useDrawing(isTall: boolean) {
  const property = useView((view) => view.property);
  const overlays = useView((view) => view.overlays);
  const work = useRun(({ run }) => run?.work);
  const revision = useRun(({ run, revision }) => run && revision);
  const placing = useGraph((graph) => graph.placing);
  // A whole drawing does not depend on the selection, so it is not made again for each.
  const [isUnfolding, setIsUnfolding] = useState(false);
  const { visited, forget } = useVisited(isUnfolding);
  const unfolded = isUnfolding ? visited : NONE;

  const {
    value: drawing,
    error,
    isCurrent,
  } = useQuery(
    useCallback(
      async (signal: AbortSignal): Promise<Drawing | undefined> => {
        if (!work || revision === undefined) return undefined;
        const states = unfolded.length > 0 ? unfolded : [useView.getState().state];
        const placed = await askSketch(property, placing, { unfolded: states, overlays });
        if (!placed) return undefined;
        const { sketch, axes } = placed;
        const values = await askValues(sketch, property, useSweep.getState().sweep);
        const wording = wordingOf(sketch, measure);
        const isRouted = sketch.kind === 'diagram' || sketch.kind === 'unfolding';
        const skeletons = isRouted ? skeletonsOf(sketch, wording, isTall) : [];
        const layouts = isRouted ? await layoutWorker.job(signal, (api) => api.layOut(skeletons)) : [];
        const diagrams = layouts.map((layout, index) =>
          diagramFigure(sketch, wording, skeletons[index], layout),
        );
        return { sketch, wording, axes, diagrams, work, property, values };
      },
      [work, revision, property, overlays, placing, unfolded, isTall],
    ),
  );
  if (drawing && isUnfolding !== (drawing.sketch.kind === 'unfolding')) setIsUnfolding(!isUnfolding);
  return { drawing, error, isBusy: !isCurrent, foldOthers: forget };
}

/** The bounds of the drawn states at the slider's sweep. They change far more often than the drawing. */
export function useValues(drawing: Drawing): Values | undefined {
  const sweep = useSweep((state) => state.sweep);
  // The worker has gone on to another run, whose states may be others, before its drawing arrives.
  const tick = useRun(({ run, tick }) => (run?.work === drawing.work ? tick : undefined));
  const { value } = useQuery(
    useCallback(async () => {
      if (tick === undefined) return undefined;
      return { drawing, values: await askValues(drawing.sketch, drawing.property, sweep) };
    }, [drawing, sweep, tick]),
  );
  return value?.drawing === drawing ? value.values : drawing.values;
}
