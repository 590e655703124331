/** What a state space may take. Checking takes three times as much again, and a tab survives about 2 GB. */
export const MAX_SPACE_BYTES = 400_000_000;

/** What is rechecked while the user types: models up to this size, for this long a property. */
export const QUICK = { states: 20_000, bytes: 20_000_000, seconds: 10 };

/**
 * The bounds of this many states, the nearest to the initial ones, are followed sweep by sweep. A model that has
 * no more is explored whole and solved in every state.
 */
export const TRACED_STATES = 1000;

/** After iteration a model up to this size is tried in fractions, for so many operations a property. */
export const FRACTIONS = { states: 2000, work: 20_000_000 };

/** The methods that the convergence chart draws beside the run. */
export const MOST_RIVALS = 6;
