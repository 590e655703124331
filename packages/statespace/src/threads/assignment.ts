import { Interval, Rational } from '@pincer/numeric';
import type { DiscreteModel } from '../compile/network.ts';
import type { SuccessorOptions } from '../expander.ts';
import { Successors } from '../successors.ts';

/** All that a helper is told. */
export interface Assignment {
  readonly helper: number;
  readonly ring: SharedArrayBuffer;
  readonly journal: SharedArrayBuffer;
  readonly model: DiscreteModel;
  readonly options: SuccessorOptions;
  readonly reduction: Successors['reduction'];
}

/** The like of the search's own successors, from a structured clone of the assignment. */
export function successorsFor({ model, options, reduction }: Assignment): Successors {
  restoreNumbers([model, options]);
  const successors = new Successors(model, options);
  successors.stopsAtFinal = true;
  if (reduction) successors.reduceBy(reduction);
  return successors;
}

/** A clone keeps the fields of an object and what they share, but not its class. A model has no classes but numbers. */
function restoreNumbers(root: object): void {
  const found = new Set([root]);
  for (const item of found) {
    if (isFraction(item)) Object.setPrototypeOf(item, Rational.prototype);
    else if ('lower' in item && isFraction(item.lower)) Object.setPrototypeOf(item, Interval.prototype);
    for (const part of Object.values(item) as unknown[])
      if (typeof part === 'object' && part) found.add(part);
  }
}

function isFraction(item: unknown): boolean {
  return typeof (item as Partial<Rational> | undefined)?.numerator === 'bigint';
}
