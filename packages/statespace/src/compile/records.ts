import { record } from '../machine/instructions.ts';

/* What the code that takes steps knows of a model. A routine or record that is absent has the address 0. */

/** Commands lie in the order of the text, so their addresses can be sorted. */
export const COMMAND = record(
  /** The `UPDATE` of its first destination. */
  'first',
  /** The first `SYNCHRONISATION` in which it takes the first part. */
  'leads',
  /** Its `WEIGHING`; absent if the weights are constant. */
  'weighing',
  /** The weights are a distribution up to the expansion with this number, which has no sign. */
  'weighed',
  /** The latest origin that it has extended, and what that gave. */
  'extended',
  'origin',
  'draws',
  /** One of `TIMING`. */
  'timing',
  /** Whether it races, and all its rates are 0. It holds as long as the weights do. */
  'isIdle',
);

/** What the weights of a command are: probabilities, rates as they stand, or shares of the command's one rate. */
export const TIMING = { immediate: 0, rates: 1, shared: 2 };

/** After it, rows that each hold a key and then the weights that go with it. */
export const WEIGHING = record(
  /** The routine that writes the weights of a command's destinations. */
  'weigh',
  /** The routine that gives a positive number for the values that they read; absent if there are no rows. */
  'key',
  /** What is left of a key under this mask is the number of its row. */
  'mask',
  'rowSize',
);

/** The assignments of one destination and level. After it, the `MASKS` by which it sets constants in the first words. */
export const UPDATE = record(
  /** At the lowest level: the table index of the destination's probability or rate, and the command's next destination. */
  'weight',
  'sibling',
  /** The routine that assigns what is not constant. */
  'assign',
  /** The rank of its level, and the destination's update of the next level that it has. */
  'rank',
  'next',
);
/** A word becomes `(word | raised) ^ lowered`, so that zeros leave it as it is. */
export const MASKS = record('raised', 'lowered');

/** After it, the `LIST` of each participant but the first, and then 0. */
export const SYNCHRONISATION = record(
  'index',
  /** The next one that the same commands lead. */
  'next',
  /** The routine that adds what its action earns. */
  'earn',
  'isOfCommands',
);

/** After it, the commands that are enabled of those that its routine knows, and then 0. */
export const LIST = record(
  'find',
  /** It holds up to the expansion with this number, which has no sign. */
  'found',
  /** What is added to `found` by a bitwise or: `FOR_GOOD` if its guards read nothing, else 0. */
  'lasts',
);

/** As the number of an expansion, it comes after all others. */
export const FOR_GOOD = -1;

/**
 * A participant in the step at hand. After it, the words of the target as they stand after its assignments.
 *
 * Those that have further commands to try form a stack, and so do those that have further destinations. Each holds
 * what it tries next, what the earlier participants had come to, and the one below it.
 */
export const PART = record(
  /** The first entry of its list. */
  'enabled',
  'command',
  /** The `UPDATE` of the destination that it takes. */
  'taken',
  'nextEntry',
  'origin',
  'withEntries',
  'nextUpdate',
  'probability',
  'withUpdates',
);
