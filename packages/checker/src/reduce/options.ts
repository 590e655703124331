/**
 * How far the equations may depart from the model, with all values kept.
 * - `none`: not at all, as the paper's variants have them.
 * - `loops`: x = p·x + rest becomes x = rest / (1 − p), exactly.
 * - `all`: also, a state whose one choice is a sure step that earns nothing shares the slot of its successor, and a
 *   collapsed end component drops ways out that it has already. No strategy can be read from such equations.
 */
export type Simplification = 'none' | 'loops' | 'all';

export interface EquationOptions {
  readonly simplification: Simplification;
  /** Swaps the values 0 and 1. */
  readonly negated?: boolean;
  readonly earnings?: Uint32Array;
  readonly cost?: Uint32Array;
  /** A branch that costs more than this fails. */
  readonly budget?: number;
  /** Whether a strategy may fail by staying in a collapsed end component. */
  readonly mayStay?: boolean;
  /** Gives each state of a collapsed end component a slot, for when their values in earlier epochs differ. */
  readonly separateMembers?: boolean;
}
