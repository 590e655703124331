import './table.css';
import { useCallback, useState } from 'react';
import type { Sort, TablePage } from '../../compute/table/table.ts';
import { Checkbox } from '../../controls/Checkbox.tsx';
import { download } from '../../controls/download.ts';
import { Placeholder } from '../../controls/Placeholder.tsx';
import { useRun } from '../../stores/run-store.ts';
import { useTable } from '../../stores/table-store.ts';
import { useQuery } from '../../stores/use-query.ts';
import { useView } from '../../stores/view-store.ts';
import { counted } from '../../text/format.ts';
import { NoRun } from '../../widgets/NoRun.tsx';
import { messageOf } from '../../workers/handle.ts';
import { runWorker } from '../../workers/workers.ts';
import { StateTable } from './StateTable.tsx';

/** What a reader could otherwise take the table to claim. */
function remarkOn({ isPrinted, hasBounds, everyState, isTimed, rows }: TablePage): string | undefined {
  if (isPrinted)
    return rows.some(({ uncertain }) => uncertain)
      ? 'A row tagged “maybe” may not satisfy the filter’s condition.'
      : undefined;
  if (!hasBounds)
    return 'This property has no bounds for single states. To list its value in each, check filter(printall, …).';
  if (isTimed)
    return 'These are the states of the digital-clocks model. Its values are the automaton’s in the initial states.';
  return everyState
    ? undefined
    : 'In a model this large the run narrows only the bounds that the property asks for. The others hold, but may be wide.';
}

export default function TableView() {
  const property = useView((view) => view.property);
  const tick = useRun(({ run, tick }) => run && tick);
  const { sort, page, hasAllDigits } = useTable();
  const query = useQuery(
    useCallback(async () => {
      if (tick === undefined) return undefined;
      const table = await runWorker.call((api) => api.table(property, { sort, page, hasAllDigits }));
      return table && { table, sort };
    }, [tick, property, sort, page, hasAllDigits]),
  );
  if (!query.value) return query.error === undefined ? <NoRun /> : <Placeholder>{query.error}</Placeholder>;

  const { table } = query.value;
  const remark = remarkOn(table);
  return (
    <>
      <div className="toolbar">
        <strong role="status">
          {query.value.sort === sort
            ? counted(table.count, table.isPrinted ? 'printed state' : 'state')
            : 'Sorting…'}
        </strong>
        {!table.isSound && <span className="badge caution">⚠ Not guaranteed</span>}
        <span className="push" />
        {table.hasBounds && (
          <Checkbox
            checked={hasAllDigits}
            onChange={(checked) => useTable.setState({ hasAllDigits: checked })}
          >
            All digits
          </Checkbox>
        )}
      </div>
      {remark && <p className="table-remark muted small">{remark}</p>}
      <StateTable
        table={table}
        sort={query.value.sort}
        onSort={(by) => useTable.setState({ sort: by, page: 0 })}
      />
      <div className="toolbar foot small">
        {table.pages > 1 && <Pager table={table} goTo={(to) => useTable.setState({ page: to })} />}
        <Export property={property} sort={sort} />
      </div>
    </>
  );
}

function Pager({
  table: { page, pages, offset, rows },
  goTo,
}: {
  table: TablePage;
  goTo: (page: number) => void;
}) {
  const move = (label: string, to: number) => {
    const isBlocked = to === page || to < 0 || to >= pages;
    return (
      <button className="quiet" aria-disabled={isBlocked} onClick={() => isBlocked || goTo(to)}>
        {label}
      </button>
    );
  };
  return (
    <nav className="row" aria-label="Pages">
      {move('First', 0)}
      {move('Previous', page - 1)}
      <span>
        Rows {(offset + 1).toLocaleString('en')}–{(offset + rows.length).toLocaleString('en')}
      </span>
      {move('Next', page + 1)}
      {move('Last', pages - 1)}
    </nav>
  );
}

function Export({ property, sort }: { property: number; sort?: Sort }) {
  const [{ isBusy, error }, setState] = useState<{ isBusy?: boolean; error?: string }>({});
  const save = async (): Promise<void> => {
    setState({ isBusy: true });
    try {
      const file = await runWorker.call((api) => api.tableCsv(property, sort));
      if (file) download('states.csv', file);
      setState({});
    } catch (fault) {
      setState({ error: messageOf(fault) });
    }
  };
  return (
    <>
      {error && <span className="error">{error}</span>}
      <button className="quiet push" aria-disabled={isBusy} onClick={() => isBusy || void save()}>
        {isBusy ? 'Exporting…' : 'Export CSV'}
      </button>
    </>
  );
}
