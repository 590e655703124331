import { useEffect, useState } from 'react';
import type { Size } from '../../charts/geometry.ts';

/** The size of an element, and that of the page's text, in pixels. */
export interface Frame extends Size {
  readonly rem: number;
}

/** An element that is hidden keeps its last size. */
export function useFrame(element: HTMLElement | null): Frame | undefined {
  const [frame, setFrame] = useState<Frame>();
  useEffect(() => {
    if (!element) return;
    const observer = new ResizeObserver(() => {
      const { clientWidth: width, clientHeight: height } = element;
      const rem = parseFloat(getComputedStyle(document.documentElement).fontSize);
      if (width > 0 && height > 0) setFrame({ width, height, rem });
    });
    observer.observe(element);
    return () => observer.disconnect();
  }, [element]);
  return frame;
}
