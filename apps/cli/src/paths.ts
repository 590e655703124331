import type { Odds, Witness } from '@pincer/checker';
import type { Trace, Visit } from '@pincer/language';
import { changesAlong, describeChanges, inOneLine } from '@pincer/statespace';

const LONGEST_FRACTION = 40;
/** Unless a path is wanted whole, so many steps are shown at each end. */
const SHOWN_AT_ENDS = 25;

function choiceOf({ action, lines = [] }: Visit): string {
  const distinct = [...new Set(lines)];
  const where = distinct.length > 0 && `line${distinct.length > 1 ? 's' : ''} ${distinct.join(', ')}`;
  return [action && `[${action}]`, where].filter(Boolean).join(' ');
}

/** A line for each step, with what it changes and by which commands. */
export function describeTrace(trace: Trace, isWhole: boolean): string[] {
  const { visits, loop, omitted = 0 } = trace;
  const width = String(omitted + visits.length - 1).length;
  const by = (step: number): string => {
    const choice = step > 0 ? choiceOf(visits[step - 1]) : '';
    return choice && `  by ${choice}`;
  };
  const lines = changesAlong(trace).map(
    (changes, step) => `${String(omitted + step).padStart(width)}  ${describeChanges(changes)}${by(step)}`,
  );
  const skipped = lines.length - 2 * SHOWN_AT_ENDS;
  if (!isWhole && skipped > 1)
    lines.splice(SHOWN_AT_ENDS, skipped, `(${skipped} steps, which --witness shows)`);
  return [
    ...(omitted > 0 ? [`(${omitted} steps are left out)`] : []),
    ...lines,
    ...(loop === undefined ? [] : [`and back to step ${omitted + loop}${by(visits.length)}`]),
  ];
}

function describeOdds({ lower, upper, exact }: Odds): string {
  if (exact && exact.length <= LONGEST_FRACTION) return exact;
  return lower === upper ? lower : `[${lower}, ${upper}]`;
}

export function describeWitness({ summary, paths }: Witness): string[] {
  const rows = paths.flatMap(({ probability, sum, ...trace }) =>
    probability && sum ? [[describeOdds(probability), describeOdds(sum), inOneLine(trace)]] : [],
  );
  if (rows.length === 0) return [summary, ...paths.flatMap((path) => describeTrace(path, true))];
  const table = [['probability', 'sum', 'path'], ...rows];
  const widths = [0, 1].map((column) => Math.max(...table.map((row) => row[column].length)));
  return [
    summary,
    ...table.map((row) => row.map((text, column) => text.padEnd(widths[column] ?? 0)).join('  ')),
  ];
}
