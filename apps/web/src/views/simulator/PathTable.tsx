import { useEffect, useRef } from 'react';
import type { Walk } from '../../compute/simulator/walk.ts';
import { sampleText } from '../../text/format.ts';

interface Props {
  readonly walk: Walk;
  /** Leaves out the variables that have kept their first value, once the path has a step. */
  readonly hidesConstant: boolean;
}

/** A row for each step and a column for each variable, with the values that the step changed marked. */
export function PathTable({ walk, hidesConstant }: Props) {
  const { variables, visits, rewards, takesStrategy } = walk;
  const isTimed = visits[0].clock !== undefined;
  const hasChoices = takesStrategy || !isTimed;
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => void frame.current?.scrollTo({ top: 0 }), [visits.length]);
  const varies = (column: number): boolean =>
    visits.some(({ values }) => values[column] !== visits[0].values[column]);
  const columns = [...variables.keys()].filter(
    (column) => !hidesConstant || visits.length === 1 || varies(column),
  );
  const hasLabels = visits.some(({ labels }) => labels.length > 0);
  return (
    <div ref={frame} className="scroll path" role="group" aria-label="Path" tabIndex={0}>
      <table className="data">
        <thead>
          <tr>
            <th>Step</th>
            {isTimed && <th>Time</th>}
            {hasChoices && <th>Choice</th>}
            {isTimed && <th>Rate</th>}
            <th>Chance</th>
            {columns.map((column) => (
              <th key={column} className="value">
                {variables[column]}
              </th>
            ))}
            {rewards.map((name, index) => (
              <th key={index} title="The reward earned so far">
                Σ {name || 'reward'}
              </th>
            ))}
            <th className="rest">{hasLabels ? 'Labels' : <span className="visually-hidden">Labels</span>}</th>
          </tr>
        </thead>
        <tbody>
          {visits.map(({ values, labels, via, clock }, step) => (
            <tr key={step}>
              <th scope="row">{step}</th>
              {clock && <td>{sampleText(clock.time)}</td>}
              {hasChoices && <td>{via?.choice}</td>}
              {clock && <td>{via?.rate}</td>}
              <td>{via?.probability}</td>
              {columns.map((column) => (
                <td key={column} className="value">
                  {step > 0 && values[column] !== visits[step - 1].values[column] ? (
                    <mark>{values[column]}</mark>
                  ) : (
                    values[column]
                  )}
                </td>
              ))}
              {clock?.earned.map((earned, index) => (
                <td key={index}>{sampleText(earned)}</td>
              ))}
              <td>
                {labels.map((label) => (
                  <span key={label} className="badge">
                    {label}
                  </span>
                ))}
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
