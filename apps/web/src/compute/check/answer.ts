import type { Outcome, Result } from '@pincer/checker';
import { InputError, type Diagnostic } from '@pincer/language';
import { Interval } from '@pincer/numeric';
import { SolverError } from '@pincer/solver';
import { outwards, rationalOf, type Printed } from '../../text/format.ts';
import { headline } from '../../text/headline.ts';
import { wayOf, type Way } from '../../text/naming.ts';

const BRIEF_DIGITS = 7;
/** A longer one is slow to read back, and the bounds give its first digits as well. */
const LONGEST_READ_FRACTION = 1000;

/** Something wrong with the input, at a place in it if there is one. */
export type Fault = Pick<Diagnostic, 'severity' | 'message'> &
  Partial<Pick<Diagnostic, 'at' | 'code' | 'path'>>;

/** What to do about a property for which a view has nothing to show. */
export interface Advice {
  readonly cause: string;
  readonly example?: string;
}

export interface Answer {
  readonly result: Result;
  /** The result's interval, rounded further outwards to fit a list; absent if it only encodes a truth. */
  readonly brief?: Printed;
  /** The value as a person would say it, if the result is sound and has one. */
  readonly headline?: string;
  readonly way: Way;
  /** Why there is no strategy, though one was asked for. */
  readonly noStrategy?: string;
  /** Whether the property is of a kind that has certificates. */
  readonly isCertifiable?: boolean;
}

/** What became of one property. */
export type Reply = { readonly answer: Answer } | { readonly faults: readonly Fault[] };

export function replyOf(
  outcome: Outcome,
  asked: Way,
  more: Pick<Answer, 'noStrategy' | 'isCertifiable'> = {},
): Reply {
  if (outcome.kind === 'refusal') return { faults: outcome.diagnostics };
  const { result } = outcome;
  const value = Interval.between(rationalOf(result.lower), rationalOf(result.upper));
  const hasValue = result.verdict === undefined || result.threshold !== undefined;
  // A run that lost the companion was finished in the one format that WebAssembly has.
  const way = wayOf(result.engine === 'wasm' ? { ...asked, isa: 'default', precision: 'double' } : asked);
  const brief = hasValue ? outwards(value, BRIEF_DIGITS) : undefined;
  const { exact } = result;
  const known = exact && exact.length <= LONGEST_READ_FRACTION ? Interval.exactly(rationalOf(exact)) : value;
  return {
    answer: { result, brief, headline: brief && result.sound ? headline(known) : undefined, way, ...more },
  };
}

/** Bad input as values, which cross to the page whole. A fault of Pincer's own is thrown on. */
export function faultsOf(error: unknown): readonly Fault[] {
  if (error instanceof InputError) return error.diagnostics;
  if (!(error instanceof SolverError)) throw error;
  const advice =
    error.code === 'unavailable' ? '; choose another method or format, or use the companion' : '';
  return [{ severity: 'error', message: error.message + advice }];
}

/** The answer, for a caller that has no use for a refusal but to show it. */
export function answered(outcome: Outcome): Extract<Outcome, { kind: 'answer' }> {
  if (outcome.kind === 'refusal') throw new InputError(outcome.diagnostics);
  return outcome;
}
