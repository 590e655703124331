export const SHEET_VERSION = 1;

export const SHEET_LIMITS = {
  characters: 500_000,
  /** Room for the longest sheet in any encoding, and for a hand-in. */
  fileBytes: 2 * 2 ** 20,
  /** Models, lists of properties, steps and exercises together. */
  blocks: 300,
  formulaCharacters: 2000,
  /** Of all formulas, links and pictures together, as HTML. A short macro can expand to a great deal. */
  typesetCharacters: 4_000_000,
  answerCharacters: 100_000,
  nameCharacters: 100,
} as const;
