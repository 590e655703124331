import type { Interval } from '@pincer/numeric';

/** The slot of the value 0. */
export const ZERO = 0;
/** The slot of the value 1. */
export const ONE = 1;
/** Another slot of the value 1: a branch to it adds its weight as a reward, and is no probability. */
export const REWARD = 2;
/** The first slot whose value is to be found. */
export const FIRST_STATE = 3;

/**
 * The Bellman equations x[s] = opt over the choices of s of Σ weight · x[target], with exactly one finite
 * solution, to which iteration converges from any finite start.
 *
 * Slots from `FIRST_STATE` on are states, in the order in which to sweep them. Each has a choice and each
 * choice a branch; the three constant slots have none. Weights are positive, and in each choice those not
 * into `REWARD` sum to 1. Every strategy reaches `ZERO` or `ONE` with probability 1, except that under `min`
 * a strategy may stay away for ever at an infinite expected reward.
 */
export interface Problem {
  readonly optimum: 'min' | 'max';
  /** The choices of slot s are `choiceStart[s]` up to `choiceStart[s + 1]`. */
  readonly choiceStart: Uint32Array;
  /** The branches of choice c are `branchStart[c]` up to `branchStart[c + 1]`. */
  readonly branchStart: Uint32Array;
  readonly target: Uint32Array;
  /** For each branch, an index into `numbers`. */
  readonly weight: Uint32Array;
  readonly numbers: readonly Interval[];
  /**
   * Component k is the slots `componentStart[k]` up to `componentStart[k + 1]`, from `FIRST_STATE` to the
   * end. No branch of cost 0 leads into a later component. A component is either strongly connected
   * (`cyclic[k]` is 1) or a run of states whose branches of cost 0 all lead to earlier slots, which one pass solves.
   */
  readonly componentStart: Uint32Array;
  readonly cyclic: Uint8Array;
  /** A proven upper bound on every value, in every epoch: 1 for probabilities. It may be `Infinity`. */
  readonly ceiling: number;
  /** A proven upper bound for each slot to start from, where `ceiling` is too coarse. Not with `epochs`. */
  readonly startUpper?: Float64Array;
  readonly epochs?: Epochs;
}

/**
 * Makes a problem a bounded one. The equations are solved for the epochs e = 0, 1, …, `count` − 1 in turn,
 * where a branch of cost c reads its target's value in epoch e − c. The answer is the last epoch.
 * What `Problem` says of strategies and components then concerns the branches of cost 0 alone, as if all
 * others led to constants. Branches into the constant slots have cost 0.
 */
export interface Epochs {
  /** At least 1. */
  readonly count: number;
  readonly cost: Uint32Array;
  /** Bounds for all slots in the epochs −1, −2, …; the last entry stands for all earlier ones too. */
  readonly before: readonly Bounds[];
  /** Only where no cost is above 1, with one epoch of `history` at most, and not with the paper's variants. */
  readonly series?: Series;
}

/**
 * A weighted sum of epochs, for all states. Write G for the map from one epoch to the next, and x for epoch −1. With
 * the weights w₀ … wₙ, n epochs give
 *
 *     w₀·x + w₁·G(x) + … + wₙ·Gⁿ(x) + [0, rest].
 *
 * `Epochs.count` is a multiple of n. If it is more than n, the sum takes the place of the latest epoch, and is the x
 * of the next n. Each step may add 2^-960 to an upper bound and take it from a lower one, as subnormals are slow.
 */
export interface Series {
  /** At least two, all finite. One that is [0, 0] costs no time. */
  readonly weights: Bounds;
  /**
   * With these n finite factors c, the sum is nested instead, and its epochs are the values of G from the inside out:
   *
   *     w₀·x + c₀·G(w₁·x + c₁·G(… wₙ·x)) + [0, rest].
   */
  readonly carries?: Bounds;
  /** What the terms that were left out can add. */
  readonly rest: number;
}

/** A lower and an upper bound for each of some slots. */
export interface Bounds {
  /** Singles are held exactly; extended numbers are narrowed outwards. */
  readonly lower: Float64Array;
  readonly upper: Float64Array;
  /** In extended precision, the same bounds with all their 64 bits, `EXTENDED_BYTES` each. */
  readonly extended?: { readonly lower: Uint8Array; readonly upper: Uint8Array };
}
