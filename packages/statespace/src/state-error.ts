import { InputError, type Span } from '@pincer/language';
import { ArithmeticError, ImprecisionError } from '@pincer/numeric';
import { describeState } from './layout.ts';
import type { Valuation } from './space.ts';

/** Says in which state an error of the input arose. A fault of Pincer's own is thrown on. */
export function inState(error: unknown, valuation: Valuation, fallback: Span): InputError {
  const cause =
    error instanceof ArithmeticError
      ? InputError.of('limit', error.message, fallback, { isImprecise: error instanceof ImprecisionError })
      : error;
  if (!(cause instanceof InputError)) throw error;
  const state = describeState(valuation);
  return new InputError(
    cause.diagnostics.map((item) => ({ ...item, message: `${item.message}, in state ${state}` })),
  );
}
