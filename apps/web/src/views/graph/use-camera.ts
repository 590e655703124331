import { useReactFlow } from '@xyflow/react';
import { useEffect, useEffectEvent, useRef, type FocusEvent } from 'react';
import type { Box } from '../../compute/graph/diagram.ts';
import type { Drawing } from '../../compute/graph/drawing.ts';
import { useView } from '../../stores/view-store.ts';

/** A drawing is fitted to the frame only as far as its text stays legible. */
const ZOOM = { least: 0.62, most: 1.35 };
const MARGIN = 12;

/** Frames each new layout, and keeps the selected or focused node in sight. */
export function useCamera(drawing: Drawing) {
  const flow = useReactFlow();
  const frame = useRef<HTMLDivElement>(null);
  const state = useView((view) => view.state);

  const bringIntoSight = ({ x, y, width, height }: Box, from = flow.getViewport()): void => {
    const { clientWidth = 0, clientHeight = 0 } = frame.current ?? {};
    const { zoom } = from;
    const shifted = (offset: number, start: number, size: number, room: number): number => {
      const isInSight = offset + start * zoom >= 0 && offset + (start + size) * zoom <= room;
      return isInSight ? offset : room / 2 - (start + size / 2) * zoom;
    };
    void flow.setViewport({
      x: shifted(from.x, x, width, clientWidth),
      y: shifted(from.y, y, height, clientHeight),
      zoom,
    });
  };

  const selected = drawing.states.find((node) => node.state === state);
  const fit = useEffectEvent(() => {
    const { clientWidth = 0, clientHeight = 0 } = frame.current ?? {};
    const { width, height } = drawing;
    const fitting = Math.min((clientWidth - MARGIN) / width, (clientHeight - MARGIN) / height);
    const zoom = Math.min(Math.max(fitting, ZOOM.least), ZOOM.most);
    const viewport = {
      x: (clientWidth - width * zoom) / 2,
      y: Math.max((clientHeight - height * zoom) / 2, 0),
      zoom,
    };
    if (selected) bringIntoSight(selected, viewport);
    else void flow.setViewport(viewport);
  });
  const follow = useEffectEvent(() => selected && bringIntoSight(selected));

  useEffect(() => follow(), [state]);
  useEffect(() => {
    // It also reports the size that the frame has now.
    const observer = new ResizeObserver(() => fit());
    if (frame.current) observer.observe(frame.current);
    return () => observer.disconnect();
  }, [drawing.width, drawing.height, flow.viewportInitialized]);

  const onFocus = ({ target }: FocusEvent): void => {
    const id = target.matches(':focus-visible') && target.closest('[data-id]')?.getAttribute('data-id');
    const node = [...drawing.states, ...drawing.choices].find((candidate) => candidate.id === id);
    if (node) bringIntoSight(node);
  };
  return { frame, onFocus };
}
