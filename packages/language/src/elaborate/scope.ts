import type { FunctionSyntax } from '../syntax/declaration.ts';
import type { Data } from './arrays.ts';
import type { Draws } from './draws.ts';
import type { Place } from './names.ts';

export interface Scope extends Place {
  /**
   * - `constants`: no variable may be read.
   * - `stored`: no transient variable may be read.
   * - `state`: a transient variable has the value that the locations give it.
   * - `step`: a transient variable has the value that the step has assigned so far.
   */
  readonly reads: 'constants' | 'stored' | 'state' | 'step';
  /** The parameters of the function, and the indices of the array constructors, around the term. */
  readonly bound?: BoundName;
  readonly call?: Call;
  /** Where samples and selections go, if they may stand here. */
  readonly draws?: Draws;
}

export interface BoundName {
  readonly name: string;
  readonly value: Data;
  readonly outer?: BoundName;
}

/** A function whose body is being inlined. */
export interface Call {
  readonly callee: FunctionSyntax;
  readonly depth: number;
  /** The body is only checked, on arguments that stand for any value. */
  readonly isTrial: boolean;
  readonly caller?: Call;
}

export function boundValue({ bound }: Scope, name: string): Data | undefined {
  let entry = bound;
  while (entry && entry.name !== name) entry = entry.outer;
  return entry?.value;
}

export const IN_PROPERTIES: Scope = { reads: 'state', inProperties: true };
