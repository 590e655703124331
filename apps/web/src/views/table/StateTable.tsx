import { useEffect, useRef } from 'react';
import type { Column, Row, Sort, TablePage } from '../../compute/table/table.ts';
import { useView } from '../../stores/view-store.ts';
import { withInfinitySign } from '../../text/format.ts';

const VERDICTS = { true: ['✓', 'good'], false: ['✗', 'bad'], unknown: ['?', ''] };

interface Props {
  readonly table: TablePage;
  readonly sort?: Sort;
  readonly onSort: (sort: Sort) => void;
}

export function StateTable({ table, sort, onSort }: Props) {
  const { variables, hasRates, hasBounds, hasExact, hasVerdict, comparison, rows, page } = table;
  const selected = useView((view) => view.state);
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => void box.current?.scrollTo({ top: 0 }), [page, sort]);
  const header = (column: Column, name: string) => {
    const order = sort?.column !== column ? undefined : sort.isDescending ? 'descending' : 'ascending';
    return (
      <th key={column} className={typeof column === 'number' ? 'value' : undefined} aria-sort={order}>
        <button onClick={() => onSort({ column, isDescending: order === 'ascending' })}>
          {name}
          <span aria-hidden>{order === undefined ? '↕' : order === 'ascending' ? '↑' : '↓'}</span>
        </button>
      </th>
    );
  };
  return (
    <div ref={box} className="scroll states" role="group" aria-label="States" tabIndex={0}>
      <table className="data">
        <thead>
          <tr>
            <th>
              <span className="visually-hidden">Selected</span>
            </th>
            {variables.map((name, column) => header(column, name))}
            {hasRates && <th>Exit rate</th>}
            {hasBounds && [header('lower', 'Lower'), header('upper', 'Upper'), header('width', 'Width')]}
            {hasExact && <th>Exact</th>}
            {hasVerdict && header('verdict', comparison ?? 'Verdict')}
            <th className="rest">
              <span className="visually-hidden">Remarks</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row, index) => (
            <StateRow key={index} table={table} row={row} isSelected={row.state === selected} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

function StateRow({ table, row, isSelected }: { table: TablePage; row: Row; isSelected: boolean }) {
  const { variables, hasRates, hasBounds, hasExact, hasVerdict, isSound } = table;
  const { state, values, exitRate, bounds, exact, verdict, uncertain, tags, span } = row;
  const select = (): void => void (state >= 0 && useView.setState({ state }));
  const [sign, look] = verdict && isSound ? VERDICTS[verdict] : ['⚠', 'caution'];
  return (
    <tr className={isSelected ? 'selected' : undefined} onClick={select}>
      <td>
        <input
          type="radio"
          name="selected-state"
          aria-label={values.map((value, column) => `${variables[column]}=${value}`).join(', ')}
          checked={isSelected}
          disabled={state < 0}
          onChange={select}
        />
      </td>
      {values.map((value, column) => (
        <td key={column} className="value">
          {value}
        </td>
      ))}
      {hasRates && <td className="number">{exitRate}</td>}
      {hasBounds &&
        (['lower', 'upper', 'width'] as const).map((key) => (
          <td key={key} className={`number ${key}`}>
            {bounds ? (isSound ? '' : '≈ ') + withInfinitySign(bounds[key]) : '…'}
          </td>
        ))}
      {hasExact && <td className="number exact">{exact && withInfinitySign(exact)}</td>}
      {hasVerdict && (
        <td>
          {verdict && (
            <span className={`badge ${look}`}>
              {sign} {verdict}
            </span>
          )}
        </td>
      )}
      <td>
        <div className="state-tags">
          {span && (
            <span className="gauge" aria-hidden>
              <span style={{ width: `${100 * span[0]}%` }} />
              <span style={{ width: `${100 * (span[1] - span[0])}%` }} />
            </span>
          )}
          {[...tags, ...(uncertain ? ['maybe'] : [])].map((tag) => (
            <span key={tag} className="badge">
              {tag}
            </span>
          ))}
        </div>
      </td>
    </tr>
  );
}
