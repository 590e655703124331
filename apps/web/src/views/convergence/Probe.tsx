import { Fragment, useState, type MouseEvent } from 'react';
import { createPortal } from 'react-dom';
import { lastUpTo, type Milestone, type Series } from '../../compute/check/series.ts';
import { goToSweep, useSweep } from '../../stores/sweep-store.ts';
import type { Frame } from './geometry.ts';
import { milestoneText, readingOf } from './readings.ts';

/** A milestone this many pixels from the pointer is the one that is meant. */
const SNAP = 5;

/** Where the slider stands. The sweeps after it are veiled. */
export function Cursor({ frame, last }: { frame: Frame; last: number }) {
  const sweep = useSweep((it) => it.sweep) ?? Infinity;
  if (sweep >= last) return null;
  const { top, bottom, right } = frame;
  const [x, next] = [frame.x(sweep), frame.x(sweep + 0.9)];
  return (
    <g data-testid="cursor">
      <rect
        className="veil"
        x={next}
        y={top - 2}
        width={Math.max(0, right - next)}
        height={bottom - top + 4}
      />
      <path className="cursor" d={`M${x},${top} V${bottom}`} />
    </g>
  );
}

interface Props {
  readonly frame: Frame;
  readonly series: readonly Series[];
  readonly milestones: readonly Milestone[];
  readonly figure: HTMLElement;
}

/** Tells the values of the sampled sweep under the pointer. They stand in the opposite corner. A click takes the slider there. */
export function Probe({ frame, series, milestones, figure }: Props) {
  const [hovered, setHovered] = useState<number>();
  const [isHigh, setIsHigh] = useState(false);
  const { left, right, top, bottom } = frame;
  const sweepUnder = ({ clientX, currentTarget }: MouseEvent): number => {
    const x = left + clientX - currentTarget.getBoundingClientRect().left;
    const near = milestones.findLast(({ sweep }) => Math.abs(frame.x(sweep) - x) <= SNAP);
    const sampled = series.map(({ points }) => points[lastUpTo(points, frame.sweepAt(x))]?.sweep ?? 0);
    return near?.sweep ?? Math.max(0, ...sampled);
  };
  const x = hovered === undefined ? undefined : Math.max(left, frame.x(hovered));
  return (
    <>
      {x !== undefined && <path className="hovered" d={`M${x},${top} V${bottom}`} />}
      <rect
        className="probe"
        x={left}
        y={top}
        width={right - left}
        height={bottom - top}
        onPointerMove={(event) => {
          setHovered(sweepUnder(event));
          setIsHigh(event.clientY - event.currentTarget.getBoundingClientRect().top < (bottom - top) / 2);
        }}
        onPointerLeave={() => setHovered(undefined)}
        // A click has whole pixels, so it may fall on another sweep than the one that is shown.
        onClick={(event) => goToSweep(hovered ?? sweepUnder(event))}
      />
      {hovered !== undefined &&
        x !== undefined &&
        createPortal(
          <div
            role="tooltip"
            className={`reading ${x < (left + right) / 2 ? 'right' : 'left'} ${isHigh ? 'bottom' : 'top'}`}
          >
            <strong>
              {[
                `Sweep ${hovered.toLocaleString('en')}`,
                ...milestones.filter(({ sweep }) => sweep === hovered).map(milestoneText),
              ].join(' · ')}
            </strong>
            {series.map((one, index) => (
              <Fragment key={index}>
                {series.length > 1 && <em>{one.name}</em>}
                {readingOf(one, hovered).map(([name, text]) => (
                  <Fragment key={name}>
                    <span className="muted">{name}</span> <code>{text}</code>
                  </Fragment>
                ))}
              </Fragment>
            ))}
          </div>,
          figure,
        )}
    </>
  );
}
