import { strokeOf, type Stroke } from '../../charts/style.ts';
import type { Series } from '../../compute/check/series.ts';
import type { StateSeries } from '../../compute/check/subject.ts';
import { rivalName, type Rival } from '../../compute/convergence/rivals.ts';
import { useRun } from '../../stores/run-store.ts';
import { useView } from '../../stores/view-store.ts';
import { wayOf } from '../../text/naming.ts';
import { useRivalRuns } from './use-rival-runs.ts';

export interface Entry {
  readonly name: string;
  readonly stroke: Stroke;
  readonly series?: Series;
  readonly error?: string;
  /** Set if the user added it. */
  readonly rival?: Rival;
}

/** The run itself and then its rivals. For a state that the run did not trace, it is run again like one of them. */
export function useEntries(about: StateSeries): Entry[] {
  const chosen = useView((view) => view.rivals);
  const settings = useRun(({ run }) => run?.work.settings);
  const again = about.series || !settings ? [] : [wayOf(settings)];
  const runs = useRivalRuns([...again, ...chosen], about).map(({ rival, series, error }, index) => ({
    name: rivalName(rival),
    series,
    error,
    rival: index < again.length ? undefined : rival,
  }));
  const entries: Omit<Entry, 'stroke'>[] = about.series
    ? [{ name: about.series.name, series: about.series }, ...runs]
    : runs;
  return entries.map((entry, index) => ({ ...entry, stroke: strokeOf(index, entry.rival === 'classic') }));
}
