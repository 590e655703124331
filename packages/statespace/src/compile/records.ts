import { record } from '../machine/instructions.ts';

/* What the code that takes steps knows of a model. A routine or record that is absent has the address 0. */

/** Commands lie in the order of the text, so their addresses can be sorted. */
export const COMMAND = record(
  /** Its `UPDATE`s of the lowest level lie from `first` up to `end`, one for each destination. */
  'first',
  'end',
  /** The first `SYNCHRONISATION` in which it takes the first part. */
  'leads',
  /** The routine that writes the weights of its destinations; absent if they are constant. */
  'weigh',
  /** The weights are a distribution up to the expansion with this number, which has no sign. */
  'weighed',
  /** The latest origin that it has extended, and what that gave. */
  'extended',
  'origin',
  'draws',
);

/** The assignments of one destination and level. After it, the `MASKS` by which it sets constants in the first words. */
export const UPDATE = record(
  /** At the lowest level, the table index of the destination's probability. */
  'weight',
  /** The routine that assigns what is not constant. */
  'assign',
  /** The rank of its level, and the destination's next update. */
  'rank',
  'next',
);
/** A word becomes `(word | raised) ^ lowered`, so that zeros leave it as it is. */
export const MASKS = record('raised', 'lowered');

/** After it, the `LIST` of each participant but the first. */
export const SYNCHRONISATION = record(
  'index',
  /** The next one that the same commands lead. */
  'next',
  /** Where the lists end. */
  'end',
  /** The routine that adds what its action earns. */
  'earn',
  'isOfCommands',
);

/** After it, the commands that are enabled, of those that its routine knows. */
export const LIST = record(
  'find',
  /** The number of the expansion for which it holds. */
  'found',
  'end',
);

/** A participant in the step at hand. After it, the words of the target as they stand after its assignments. */
export const PART = record(
  'list',
  'command',
  /** The next `UPDATE` of the destination that it takes. */
  'update',
);
