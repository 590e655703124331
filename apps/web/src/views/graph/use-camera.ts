import { pointers, select } from 'd3-selection';
import { zoom as zoomGesture, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from 'd3-zoom';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import type { Camera, Framing } from './drawing/camera.ts';

const ZOOM_STEP = 1.5;
/** In pixels. */
const CLICK_DISTANCE = 4;

export interface CameraControls {
  readonly camera: Camera;
  readonly zoomBy: (steps: number) => void;
  readonly showWhole: () => void;
  readonly show: (node: number) => void;
}

function transformOf({ zoom, x, y }: Camera): ZoomTransform {
  return zoomIdentity.translate(x, y).scale(zoom);
}

/**
 * Opens each new figure, keeps the selected node in sight, and follows drags, the wheel and pinches on an element.
 * A figure counts as the same while `identity` is, so a new result leaves the camera where the user has put it.
 */
export function useCamera(
  element: HTMLElement | null,
  framing: Framing,
  identity: string,
  selected?: number,
): CameraControls {
  const [state, setState] = useState(() => ({ identity, selected, camera: framing.opening(selected) }));
  if (state.identity !== identity) setState({ identity, selected, camera: framing.opening(selected) });
  else if (state.selected !== selected) {
    setState({
      identity,
      selected,
      camera: framing.showing(state.camera, selected === undefined ? [] : [selected]),
    });
  }
  const camera = framing.held(state.camera);
  const moveTo = (next: Camera): void => setState((before) => ({ ...before, camera: next }));

  const [gesture] = useState(() => zoomGesture<HTMLElement, unknown>().clickDistance(CLICK_DISTANCE));
  const isTelling = useRef(false);
  const onGesture = useEffectEvent(
    ({ transform: { k, x, y }, sourceEvent }: D3ZoomEvent<HTMLElement, unknown>) => {
      if (!sourceEvent || isTelling.current) return;
      // The gesture takes both directions to grow alike, which they need not.
      const event = sourceEvent as MouseEvent | TouchEvent;
      const points = pointers('touches' in event ? [...event.touches] : [event], element);
      const about = { x: 0, y: points.reduce((sum, point) => sum + point[1] / points.length, 0) };
      setState((before) => {
        const top = k === before.camera.zoom ? y : framing.zoomedTo(framing.held(before.camera), k, about).y;
        return { ...before, camera: { zoom: k, x, y: top } };
      });
    },
  );
  // One finger scrolls the page while there is nothing to pan.
  const accepts = useEffectEvent((event: MouseEvent | TouchEvent) =>
    'touches' in event ? event.touches.length > 1 || camera.zoom > 1 : event.button === 0,
  );
  useEffect(() => {
    if (!element) return;
    gesture
      .filter((event: MouseEvent | TouchEvent) => accepts(event))
      .on('zoom', (event: D3ZoomEvent<HTMLElement, unknown>) => onGesture(event));
    select(element).call(gesture).on('dblclick.zoom', null);
    return () => void select(element).on('.zoom', null);
  }, [element, gesture]);
  useEffect(() => {
    gesture
      .scaleExtent([1, framing.mostZoom])
      .constrain(({ k, x, y }) => transformOf(framing.held({ zoom: k, x, y })));
  }, [gesture, framing]);
  useEffect(() => {
    if (!element) return;
    // The gesture must go on from wherever else the camera was put. It reports that as a move of its own.
    isTelling.current = true;
    gesture.transform(select(element), transformOf({ zoom: camera.zoom, x: camera.x, y: camera.y }));
    isTelling.current = false;
  }, [element, gesture, camera.zoom, camera.x, camera.y]);

  return {
    camera,
    zoomBy: (steps) => moveTo(framing.stepped(camera, ZOOM_STEP ** steps, selected)),
    showWhole: () => moveTo(framing.whole),
    show: (node) => moveTo(framing.showing(camera, [node])),
  };
}
