import { InputError, type Span } from './source.ts';

/** What the front end accepts. Each limit lies above real use and bounds the time or memory of a phase. */
export const LIMITS = {
  prismCharacters: { most: 30_000_000, of: 'characters in a PRISM file' },
  janiCharacters: { most: 50_000_000, of: 'characters in a JANI file' },
  jsonValues: { most: 4_000_000, of: 'values in a JANI file' },
  numberDigits: { most: 10_000, of: 'digits in a number, its exponent written out' },
  nesting: { most: 100_000, of: 'levels of nesting' },
  propertyNesting: { most: 200, of: 'levels of nesting in a property' },
  pathConditions: { most: 500, of: 'conditions on states in one path' },
  systemNesting: { most: 200, of: 'levels of nesting in a system block' },
  callDepth: { most: 1000, of: 'nested function calls' },
  arrayDimensions: { most: 16, of: 'dimensions of an array' },
  arrayLength: { most: 100_000, of: 'elements in an array' },
  expressionSize: { most: 2_000_000, of: 'operators and operands in one expression, once it is written out' },
  modelSize: { most: 10_000_000, of: 'operators and operands in a model, once it is written out' },
  expansionSteps: { most: 5_000_000, of: 'steps to expand formulas, functions, arrays and long numbers' },
  variables: { most: 100_000, of: 'variables' },
  automata: { most: 2000, of: 'modules or automata' },
  commands: { most: 1_000_000, of: 'commands' },
  synchronisations: { most: 1_000_000, of: 'participants in all synchronisations together' },
  properties: { most: 10_000, of: 'properties in a file' },
} as const;

/** Reading stops after this many errors and warnings. */
export const MAX_DIAGNOSTICS = 100;

export function checkLimit(limit: keyof typeof LIMITS, amount: number, at: Span): void {
  if (amount > LIMITS[limit].most) throw limitError(limit, at);
}

export function limitError(limit: keyof typeof LIMITS, at: Span): InputError {
  const { most, of } = LIMITS[limit];
  const digits = String(most).replace(/\B(?=(\d{3})+$)/g, ',');
  return InputError.of('limit', `this exceeds the limit of ${digits} ${of}`, at);
}
