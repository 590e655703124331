import type { Operation, Update } from '../../compute/stepper/update.ts';

/** Four numbers of this length fit in a row of a narrow view. */
const SHORT = 12;
const DIRECTIONS = { down: '↓ rounding down', up: '↑ rounding up', nearest: 'rounding to nearest' };

/** The exact result and, where that is no float, the float that it became. */
function Rounded({ operation, name }: { operation: Operation; name?: string }) {
  const { exact, rounded, moved, isDecisive } = operation;
  return (
    <td data-name={name} className={isDecisive ? 'decisive' : undefined}>
      <span className="mono">{exact}</span>
      {moved && (
        <span className="rounded">
          <span className="mono">{rounded}</span>{' '}
          <span className="moved">
            {moved.direction === 'up' ? '↑' : '↓'} {moved.direction} by {moved.by}
            {isDecisive && <strong>◆ counts most</strong>}
          </span>
        </span>
      )}
    </td>
  );
}

export function UpdateTable({ update, optimum }: { update: Update; optimum: 'min' | 'max' }) {
  const { side, direction, fused, choices, stored, result } = update;
  const columns = ['Successor’s bound', '× weight', fused ? '= product (fused)' : '= product', 'Sum so far'];
  const isLong = choices.some(({ branches }) =>
    branches.some(({ weight, sum }) => Math.max(weight.rounded.length, sum.exact.length) > SHORT),
  );
  return (
    <table className={isLong ? 'data update long' : 'data update'}>
      <caption>
        {side === 'lower' ? 'Lower' : 'Upper'} bound, {DIRECTIONS[direction]}
      </caption>
      <thead>
        <tr>
          {columns.map((name) => (
            <th key={name}>{name}</th>
          ))}
        </tr>
      </thead>
      {choices.map(({ branches, isBest }, choice) => (
        <tbody key={choice}>
          {choices.length > 1 && (
            <tr>
              <th colSpan={4} scope="rowgroup">
                Choice {choice + 1} {isBest && `★ the ${optimum}imum`}
              </th>
            </tr>
          )}
          {branches.map(({ target, value, weight, product, sum }, branch) => (
            <tr key={branch}>
              <td data-name={columns[0]}>
                <span className="mono">{value}</span>
                <span className="muted target">{target}</span>
              </td>
              {[weight, product, sum].map((operation, column) => (
                <Rounded key={column} name={columns[column + 1]} operation={operation} />
              ))}
            </tr>
          ))}
        </tbody>
      ))}
      <tfoot>
        {stored && (
          <tr>
            <th colSpan={3}>Stored as a double</th>
            <Rounded operation={stored} />
          </tr>
        )}
        <tr>
          <th colSpan={3}>New {side} bound, kept inside the old interval</th>
          <td>
            <strong className="mono">{result}</strong>
          </td>
        </tr>
      </tfoot>
    </table>
  );
}
