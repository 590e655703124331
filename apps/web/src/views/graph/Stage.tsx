import type { Trace } from '@pincer/language';
import { useCallback, useEffect, useMemo, useRef, type KeyboardEvent, type MouseEvent } from 'react';
import { nameOf } from '../../compute/graph/sketch.ts';
import type { Values } from '../../compute/graph/values.ts';
import type { Picking } from '../../stores/position-store.ts';
import { markInEditor, useView } from '../../stores/view-store.ts';
import type { Point } from '../../charts/geometry.ts';
import { paintAxes, plotLines } from './drawing/paint-axes.ts';
import { paintLinks } from './drawing/paint-links.ts';
import { ring } from './drawing/paint-layers.ts';
import { pathShapes } from './drawing/paint-path.ts';
import { pickedShapes } from './drawing/paint-picked.ts';
import { stateShapes } from './drawing/paint-states.ts';
import { stateAt, stateBeyond } from './drawing/picking.ts';
import type { Shape } from '../../charts/picture.ts';
import type { Scene } from './drawing/scene.ts';
import { useGraph } from './graph-store.ts';
import { Painted } from '../../charts/Painted.tsx';
import { Targets } from './Targets.tsx';
import type { CameraControls } from './use-camera.ts';
import type { Frame } from './use-frame.ts';

const ARROWS: Partial<Record<string, Point>> = {
  ArrowLeft: { x: -1, y: 0 },
  ArrowRight: { x: 1, y: 0 },
  ArrowUp: { x: 0, y: -1 },
  ArrowDown: { x: 0, y: 1 },
};
const ZOOM_KEYS: Partial<Record<string, number>> = { '+': 1, '=': 1, '-': -1 };

interface Props {
  readonly scene: Scene;
  readonly values?: Values;
  readonly selected?: number;
  /** A path to mark. */
  readonly trace?: Trace;
  readonly picking?: Picking;
  readonly frame: Frame;
  readonly controls: CameraControls;
}

/** The drawing, as one layer that a camera only shifts, under axes that stay in the frame. */
export function Stage({ scene, values, selected, trace, picking, frame, controls }: Props) {
  const { figure, scale } = scene;
  const { camera } = controls;
  const links = useMemo(() => paintLinks(scene, selected), [scene, selected]);
  const marking = useMemo(() => trace && pathShapes(scene, trace), [scene, trace]);
  const states = useMemo((): Shape[] => {
    const mark = scene.states.find(({ node }) => node === selected);
    const halo = mark
      ? [{ path: ring(mark, figure.kind === 'grid' ? 1 : 2.6), stroke: 'accent', width: 2.4 } as const]
      : [];
    return [...plotLines(scene), ...stateShapes(scene, values), ...halo];
  }, [scene, figure, values, selected]);

  const select = useCallback(
    (node: number) => {
      const { state, commands } = figure.sketch.states[node];
      useView.setState({ state });
      markInEditor(commands);
    },
    [figure],
  );
  const latest = useRef({ controls, picking });
  useEffect(() => void (latest.current = { controls, picking }));
  const reach = useCallback((node: number) => latest.current.controls.show(node), []);
  // The arrow keys only select. A press also picks the state for an exercise.
  const press = useCallback(
    (node: number) => {
      select(node);
      const state = figure.sketch.states[node];
      if (state.members === 1) latest.current.picking?.toggle(nameOf(figure.sketch, state));
    },
    [figure, select],
  );
  const names = picking?.picked;
  const picked = useMemo(() => {
    const { sketch } = figure;
    const wanted = new Set(names);
    return new Set(
      names && sketch.states.flatMap((state, node) => (wanted.has(nameOf(sketch, state)) ? node : [])),
    );
  }, [figure, names]);

  // The focus follows the arrow keys, to an element that may only be made once its state is selected.
  const element = useRef<HTMLDivElement>(null);
  const isSteering = useRef(false);
  useEffect(() => {
    if (isSteering.current) element.current?.querySelector<SVGElement>('[aria-pressed=true]')?.focus();
    isSteering.current = false;
  }, [selected]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    const [direction, steps] = [ARROWS[event.key], ZOOM_KEYS[event.key]];
    if (direction) {
      const next = stateBeyond(figure, scale, selected ?? 0, direction);
      isSteering.current = next !== selected;
      select(next);
    } else if (steps) controls.zoomBy(steps);
    else if (event.key === '0') controls.showWhole();
    else return;
    event.preventDefault();
  };
  const pointed = ({ clientX, clientY, currentTarget }: MouseEvent): number | undefined => {
    const { left, top } = currentTarget.getBoundingClientRect();
    return stateAt(scene, { x: clientX - left - camera.x, y: clientY - top - camera.y });
  };
  return (
    <div
      ref={element}
      className="stage"
      onKeyDown={onKeyDown}
      onClick={(event) => {
        const node = pointed(event);
        if (node !== undefined) press(node);
      }}
      onMouseMove={(event) => useGraph.setState({ hovered: pointed(event) })}
      onMouseLeave={() => useGraph.setState({ hovered: undefined })}
    >
      <svg
        className="drawing"
        style={{ transform: `translate(${Math.round(camera.x)}px, ${Math.round(camera.y)}px)` }}
      >
        <g aria-hidden>
          <Painted shapes={links.shapes} />
          <Painted shapes={states} />
          <g className="marked-path">
            <Painted shapes={marking} />
          </g>
          <Painted shapes={pickedShapes(scene, picked)} />
          <Painted texts={links.texts} />
        </g>
        <Targets
          scene={scene}
          values={values}
          selected={selected}
          picked={picked}
          onSelect={press}
          onReach={reach}
        />
      </svg>
      <svg className="axes" aria-hidden>
        <Painted {...paintAxes(scene, camera, frame, frame.rem, values?.top)} />
      </svg>
    </div>
  );
}
