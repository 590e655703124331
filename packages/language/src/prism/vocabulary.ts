import type { Model } from '../model.ts';
import type { Filter } from '../property.ts';
import type { TermOperator } from '../syntax/term.ts';

export const MODEL_TYPES: ReadonlyMap<string, Model['type']> = new Map([
  ['dtmc', 'dtmc'],
  ['probabilistic', 'dtmc'],
  ['mdp', 'mdp'],
  ['nondeterministic', 'mdp'],
  ['pta', 'pta'],
]);

/** These have their meaning only where a declaration starts, and are names anywhere else. */
export const CONTINUOUS_TYPES: ReadonlyMap<string, Model['type']> = new Map([
  ['ctmc', 'ctmc'],
  ['stochastic', 'ctmc'],
  ['ma', 'ma'],
]);

/** The words that cannot be names in a model. */
export const MODEL_KEYWORDS: readonly string[] = [
  ...MODEL_TYPES.keys(),
  ...'const int double bool clock rate prob true false func formula label global'.split(' '),
  ...'module endmodule init endinit invariant endinvariant rewards endrewards system endsystem'.split(' '),
];

/** The words that start what both a model and a text of properties can declare. */
export const DEFINITION_KEYWORDS: readonly string[] = ['const', 'label', 'formula', 'rate', 'prob'];

/** The words that are operators wherever they stand in a property. */
export const RESERVED_IN_PROPERTIES: ReadonlySet<string> = new Set(
  'P Pmin Pmax R Rmin Rmax X F G U W'.split(' '),
);

/** The words that have a meaning in properties. Those that are not reserved have it only in their place. */
export const PROPERTY_KEYWORDS: readonly string[] = [
  ...RESERVED_IN_PROPERTIES,
  ...'S Smin Smax LRA LRAmin LRAmax T Tmin Tmax C I E A'.split(' '),
  ...'filter const int double bool label formula true false'.split(' '),
];

/** The built-in functions, with the number of operands where that is fixed. */
export const BUILTINS: ReadonlyMap<string, { operator: TermOperator; arity?: number }> = new Map([
  ['min', { operator: 'min' }],
  ['max', { operator: 'max' }],
  ['floor', { operator: 'floor', arity: 1 }],
  ['ceil', { operator: 'ceil', arity: 1 }],
  ['round', { operator: 'round', arity: 1 }],
  ['pow', { operator: 'pow', arity: 2 }],
  ['mod', { operator: 'mod', arity: 2 }],
  ['log', { operator: 'log', arity: 2 }],
]);

export const FUNCTIONS: readonly string[] = [...BUILTINS.keys()];

export const FILTERS: readonly Filter[] = [
  'min',
  'max',
  'sum',
  'avg',
  'count',
  'forall',
  'exists',
  'first',
  'state',
  'range',
  'argmin',
  'argmax',
  'print',
  'printall',
];
