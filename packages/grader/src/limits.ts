/** What judging one answer may take. */
export interface Limits {
  readonly seconds: number;
  readonly states: number;
}

/** The page has the same, so that it marks as the command line does. */
export const DEFAULT_LIMITS: Limits = { seconds: 10, states: 100_000 };
