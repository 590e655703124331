import { InputError, type Span } from '@pincer/language';
import { TooLarge } from '@pincer/ltl';
import { ArithmeticError, ImprecisionError } from '@pincer/numeric';
import { SolverError } from '@pincer/solver';

/** Running out of memory or of exact digits is a limit that the input has met. Anything else is thrown on. */
export function asInputError(error: unknown, at: Span): InputError {
  if (error instanceof InputError) return error;
  if (error instanceof ArithmeticError)
    return InputError.of('arithmetic', error.message, at, { isImprecise: error instanceof ImprecisionError });
  if (error instanceof SolverError && error.code === 'limit')
    return InputError.of('limit', error.message, at);
  if (error instanceof TooLarge)
    return InputError.of(
      'limit',
      `this formula's automaton ${error.message}; try fewer operators or smaller bounds`,
      at,
    );
  if (error instanceof HeapFull) return InputError.of('limit', error.message, at);
  if (
    error instanceof RangeError &&
    /allocat|typed array length|out of memory|maximum size/i.test(error.message)
  ) {
    return InputError.of('limit', 'there is not enough memory for this model; try smaller constants', at);
  }
  throw error;
}

export class HeapFull extends Error {
  constructor(limit: number) {
    const megabytes = Math.round(limit / 2 ** 20);
    super(
      `the JavaScript heap of ${megabytes} MB is full; try smaller constants, or allow more with NODE_OPTIONS=--max-old-space-size=${2 * megabytes}`,
    );
  }
}
