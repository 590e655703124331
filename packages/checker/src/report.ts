import { DECIMAL_DIGITS, toDecimal, type Interval } from '@pincer/numeric';
import { isSound } from '@pincer/solver';
import type { StateSpace } from '@pincer/statespace';
import { MAX_LISTED, type Listed } from './evaluate/listing.ts';
import { variantOf } from './answer/discrete.ts';
import type { Evaluation } from './evaluate/property.ts';
import { VERDICTS } from './answer/truth.ts';
import type { PrintedState, Result, Status, Verdict } from './result.ts';
import type { Finding } from './rounds.ts';
import type { Run } from './run.ts';

export interface Circumstances {
  readonly constants: Readonly<Record<string, string>>;
  readonly parseSeconds: number;
}

export function printed({ settings }: Run, { lower, upper }: Interval): { lower: string; upper: string } {
  const digits = Math.max(DECIMAL_DIGITS[settings.precision], DECIMAL_DIGITS.double);
  return { lower: toDecimal(lower, 'down', digits), upper: toDecimal(upper, 'up', digits) };
}

/** The bounds on a number, or else on a truth as 0 or 1. */
function boundsOf(run: Run, value?: Interval, verdict?: Verdict): Pick<Result, 'lower' | 'upper'> {
  return value
    ? printed(run, value)
    : { lower: verdict === 'true' ? '1' : '0', upper: verdict === 'false' ? '0' : '1' };
}

export function exactText(run: Run, value?: Interval): string | undefined {
  return isSound(variantOf(run)) && value?.isExact ? value.lower.toString() : undefined;
}

function printedState(run: Run, space: StateSpace, { state, value, isUncertain }: Listed): PrintedState {
  const [number, verdict] = typeof value === 'number' ? [undefined, VERDICTS[value]] : [value, undefined];
  return {
    state: space.valuation(state),
    ...boundsOf(run, number, verdict),
    verdict,
    exact: exactText(run, number),
    uncertain: isUncertain || undefined,
  };
}

export function resultOf(run: Run, finding: Finding, { constants, parseSeconds }: Circumstances): Result {
  const { evaluation } = finding;
  const { value, verdict, threshold, listing } = evaluation;
  const space = finding.explored?.space;
  const { method } = run.settings;
  const status = statusOf(run, finding);
  const rounded = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;
  const { explore, preprocess, solve } = run.seconds;
  return {
    property: run.entry.name,
    constants,
    ...boundsOf(run, value, verdict),
    threshold: threshold && `${threshold.relation}${threshold.value.toString()}`,
    verdict,
    exact: exactText(run, value),
    status,
    sound: isSound(variantOf(run)),
    method,
    engine: run.environment.solver.engine,
    states: space?.states ?? 0,
    branches: space?.target.length ?? 0,
    sweeps: run.sweeps,
    seconds: {
      parse: rounded(parseSeconds),
      explore: rounded(explore),
      preprocess: rounded(preprocess),
      solve: rounded(solve),
    },
    steps: [...run.steps],
    reason:
      [cutOffReason(finding, status) ?? reasonOf(run, evaluation, status), listingReason(evaluation)]
        .filter(Boolean)
        .join('; ') || undefined,
    printed: space && listing?.rows.map((row) => printedState(run, space, row)),
  };
}

function statusOf(run: Run, { evaluation: { isFinished, verdict, value }, cutOff }: Finding): Status {
  if (!isFinished) return run.interruption ?? (cutOff === 'time' ? 'timeout' : 'stalled');
  const wentExact = run.steps.includes('exact') && (value?.isExact ?? true) && !run.obstacle;
  if (verdict) return wentExact ? 'exact' : 'decided';
  return wentExact || (value?.isExact && !run.steps.includes('iteration')) ? 'exact' : 'converged';
}

function cutOffReason({ cutOff, explored, evaluation }: Finding, status: Status): string | undefined {
  if (!cutOff || !explored) return undefined;
  const part = `the bounds come from ${explored.space.states} states, with all unexplored ones counted as unknown`;
  if (status === 'cancelled') return `the run was cancelled, and ${part}`;
  if (cutOff === 'enough') return `${part}, which was enough`;
  const [cause, advice] =
    cutOff === 'time'
      ? ['the time ran out before the model was explored', 'allow more time']
      : ['exploration met the limit on states or memory', 'raise the limit'];
  return `${cause}, so ${part}${evaluation.isFinished ? '' : `; ${advice}, or try smaller constants`}`;
}

function listingReason({ listing }: Evaluation): string | undefined {
  return listing?.omitted
    ? `${listing.omitted} states are not printed, as the limit is ${MAX_LISTED}; narrow the filter's condition`
    : undefined;
}

function reasonOf(
  run: Run,
  { verdict, isFinished, states, value }: Evaluation,
  status: Status,
): string | undefined {
  if (isFinished) {
    return !verdict && states > 1 && !value?.isExact
      ? `the interval holds the values of ${states} states; a filter such as filter(max, …, "init") picks one`
      : undefined;
  }
  if (status === 'cancelled') return 'the run was cancelled';
  if (status === 'timeout') return 'the time ran out; allow more, or try smaller constants';
  const { method } = run.settings;
  const what = verdict
    ? 'the bounds do not decide the comparison'
    : 'the bounds stopped short of the width asked for';
  if (method !== 'auto' && method !== 'exact') {
    return `${what}, as further sweeps change nothing at this precision; try the method auto, which goes on to exact arithmetic`;
  }
  const advice = verdict ? 'a threshold further from the value' : 'a larger or an absolute epsilon';
  const unlimited =
    method === 'auto' && run.obstacle?.includes('operations')
      ? 'the method exact, which has no such limit, or '
      : '';
  return `${what}, and ${run.obstacle ?? 'the property has irrational numbers or undefined arithmetic'}; try ${unlimited}${advice}`;
}
