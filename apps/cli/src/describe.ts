import type { Activity, PrintedState, Result, Settings } from '@pincer/checker';
import { toDecimal } from '@pincer/numeric';
import { describeVariant, intervalAt } from '@pincer/solver';
import { describeWitness } from './paths.ts';

/** The line of `pincer verify --json`. */
export interface Verified extends Pick<
  Result,
  'property' | 'constants' | 'lower' | 'upper' | 'verdict' | 'states' | 'branches'
> {
  readonly seconds: number;
}

const LONGEST_FRACTION = 80;

export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count.toString().replace(/\B(?=(\d{3})+$)/g, ',')} ${count === 1 ? noun : plural}`;
}

function describeBounds({ lower, upper }: Pick<Result, 'lower' | 'upper'>): string {
  return lower === upper ? lower : `[${lower}, ${upper}]`;
}

/** A column for each variable, and one for the value. */
function describeTable(printed: readonly PrintedState[]): string[] {
  if (printed.length === 0) return ['(no state to print)'];
  const variables = Object.keys(printed[0].state);
  const rows = printed.map((row) => {
    const { state, verdict, exact, uncertain } = row;
    const value = verdict ?? (exact && exact.length <= LONGEST_FRACTION ? exact : describeBounds(row));
    return [...Object.values(state), uncertain ? `${value} (the state may not belong)` : value];
  });
  const widths = variables.map((name, column) =>
    rows.reduce((width, row) => Math.max(width, row[column].length), name.length),
  );
  return [[...variables, 'value'], ...rows].map((row) =>
    row.map((text, column) => text.padStart(widths[column] ?? 0)).join('  '),
  );
}

function labelled(label: string, lines: readonly string[]): string[] {
  return lines.map((line, index) => `  ${(index === 0 ? label : '').padEnd(9)}${line}`);
}

function describeProof(proof: NonNullable<Result['certificate']>): string {
  return `the certificate proves ${proof.verdict && proof.verdict !== 'unknown' ? `${proof.verdict}, by ` : ''}${describeBounds(proof)}`;
}

function describeRows(
  { property, constants }: Pick<Result, 'property' | 'constants'>,
  rows: Record<string, string | undefined>,
): string[] {
  const values = Object.entries(constants).map(([name, value]) => `${name}=${value}`);
  return [
    `${property}${values.length > 0 ? ` with ${values.join(', ')}` : ''}`,
    ...Object.entries(rows).flatMap(([label, text]) => labelled(label, text === undefined ? [] : [text])),
  ];
}

export function describeVerified(verified: Verified): string {
  const { verdict, states, branches, seconds } = verified;
  const work = `${counted(states, 'state')}, ${counted(branches, 'branch', 'branches')}, ${seconds.toFixed(2)} s`;
  const rows = { verdict, value: describeBounds(verified), status: 'verified in exact arithmetic', work };
  return describeRows(verified, rows).join('\n');
}

export function describeResult(result: Result, { isa, precision }: Settings): string {
  const { lower, exact, verdict, method, sound, strategy, certificate } = result;
  const variant =
    method === 'auto' || method === 'exact' ? method : describeVariant({ method, isa, precision });
  const seconds = Object.values(result.seconds).reduce((sum, part) => sum + part);
  const rows = {
    verdict,
    value: verdict && !result.threshold ? undefined : describeBounds(result),
    exact:
      exact === lower
        ? undefined
        : exact && exact.length > LONGEST_FRACTION
          ? `a fraction of ${exact.length} characters, which --json prints`
          : exact,
    warning: sound ? undefined : 'NOT GUARANTEED: this variant rounds to nearest, so the answer may be wrong',
    note: result.reason,
    strategy: strategy && `achieves [${strategy.lower}, ${strategy.upper}]`,
    proof: certificate && describeProof(certificate),
    status: `${result.status}${result.steps.length > 0 ? ` (${result.steps.join(', ')})` : ''}, by ${variant} on the ${result.engine} engine`,
    work: `${counted(result.states, 'state')}, ${counted(result.branches, 'branch', 'branches')}, ${counted(result.sweeps, 'sweep')}, ${seconds.toFixed(2)} s`,
  };
  return [
    ...describeRows(result, rows),
    ...labelled('printed', result.printed ? describeTable(result.printed) : []),
    ...labelled('witness', result.witness ? describeWitness(result.witness) : []),
  ].join('\n');
}

const PHASES = {
  preprocess: 'analysing the graph',
  proposal: 'iterating strategies',
  elimination: 'eliminating states',
  exact: 'solving exactly',
  strategy: 'finding a strategy',
};

export function describeActivity(activity: Activity): string {
  if (activity.phase === 'explore') return `exploring: ${counted(activity.states, 'state')}`;
  if (activity.phase !== 'iteration') return PHASES[activity.phase];
  const { samples, epoch } = activity.progress;
  const latest = samples.at(-1);
  if (epoch !== undefined) return `iterating: ${counted(epoch, 'epoch')}`;
  if (!latest) return 'iterating';
  if (activity.traced.length === 0) return `sweep ${latest.sweep}`;
  const { lower, upper } = intervalAt(latest.bounds, 0);
  return `sweep ${latest.sweep}: [${toDecimal(lower, 'down', 10)}, ${toDecimal(upper, 'up', 10)}]`;
}
