import { useEffect, useRef } from 'react';
import type { Tableau } from '../../compute/stepper/tableau.ts';
import { goToSweep } from '../../stores/sweep-store.ts';
import { useView } from '../../stores/view-store.ts';

/** Scrolls the box, and nothing around it, until the cell is clear of the headers. */
function reveal(box: HTMLElement, cell: Element): void {
  const [frame, wanted] = [box.getBoundingClientRect(), cell.getBoundingClientRect()];
  const corner = box.querySelector('th')?.getBoundingClientRect() ?? frame;
  const shift = (before: number, beyond: number): number => Math.min(before, Math.max(beyond, 0));
  box.scrollBy(
    shift(wanted.left - corner.right, wanted.right - frame.left - box.clientWidth),
    shift(wanted.top - corner.bottom, wanted.bottom - frame.top - box.clientHeight),
  );
}

/** States by sweeps, each cell with the upper bound over the lower. */
export function SweepTable({
  tableau,
  sweep,
  isSound,
}: {
  tableau: Tableau;
  sweep: number;
  isSound: boolean;
}) {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const frame = box.current;
    const cell = frame?.querySelector('.selected .now') ?? frame?.querySelector('.now');
    if (!frame || !cell) return;
    // An observer is called at once, and again when the pane is resized.
    const observer = new ResizeObserver(() => reveal(frame, cell));
    observer.observe(frame);
    return () => observer.disconnect();
  }, [tableau]);
  const timeOf = (column: number): string => (column === sweep ? 'now' : column > sweep ? 'later' : '');
  return (
    <div className="tableau">
      <div ref={box} className="scroll" role="group" aria-label="States by sweeps" tabIndex={0}>
        <table>
          <thead>
            <tr>
              <th>Sweep</th>
              <th>
                <span className="visually-hidden">Bound</span>
              </th>
              {tableau.sweeps.map((column) => (
                <th key={column} className={timeOf(column)}>
                  <button
                    aria-label={`Sweep ${column}`}
                    aria-current={column === sweep}
                    onClick={() => goToSweep(column)}
                  >
                    {column.toLocaleString('en')}
                  </button>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {tableau.rows.map(({ state, name, isSelected, readAt, cells }) => (
              <tr key={state} className={isSelected ? 'selected' : undefined}>
                <th scope="row">
                  <button
                    className="mono"
                    aria-current={isSelected}
                    onClick={() => useView.setState({ state })}
                  >
                    {name}
                  </button>
                </th>
                <td className="sides">
                  <span>upper</span> <span>lower</span>
                </td>
                {cells.map(({ upper, lower }, index) => (
                  <td
                    key={index}
                    className={`${timeOf(tableau.sweeps[index])} ${tableau.sweeps[index] === readAt ? 'read' : ''}`}
                  >
                    <span className={upper.hasMoved ? 'moved' : undefined}>{upper.text}</span>{' '}
                    <span className={lower.hasMoved ? 'moved' : undefined}>{lower.text}</span>
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <p className="muted small">
        <strong>Bold</strong>: moved by that sweep. <span className="read">Dashed</span>: read by the update
        below.
        {!isSound && ' These bounds may miss the value.'}
        {tableau.rest.length > 0 && ` Not listed: ${tableau.rest.join(', ')}.`}
      </p>
    </div>
  );
}
