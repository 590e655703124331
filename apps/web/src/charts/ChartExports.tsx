import type { RefObject } from 'react';
import { download } from '../controls/download.ts';
import { chartSvg } from './chart-svg.ts';

interface Props {
  readonly name: string;
  readonly csv: () => string;
  /** What holds the figures and the legend. */
  readonly charts: RefObject<HTMLElement | null>;
}

export function ChartExports({ name, csv, charts }: Props) {
  return (
    <div className="row small push">
      <button className="quiet" onClick={() => download(`${name}.csv`, csv())}>
        Export CSV
      </button>
      <button
        className="quiet"
        onClick={() => charts.current && download(`${name}.svg`, chartSvg(charts.current))}
      >
        Export SVG
      </button>
    </div>
  );
}
