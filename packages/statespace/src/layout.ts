import {
  describeExpression,
  type Diagnostic,
  type Operation,
  type Value,
  type Variable,
} from '@pincer/language';
import { describeNumber, Interval, Rational } from '@pincer/numeric';
import type { NumberTable } from './number-table.ts';
import { toInteger, type Range } from './ranges.ts';
import type { Valuation } from './space.ts';
import { variablesOf } from './walk.ts';

/** Where the bits of one variable lie in a packed state, which holds its value less `lowest`. */
export interface Field extends Range {
  readonly word: number;
  readonly shift: number;
  readonly bits: number;
}

/** A variable has 32 bits at most, so one without bounds gets these. A real holds an index of the table. */
export function storedRange({ type, lowest, highest, initial }: Variable): Range {
  if (type === 'bool') return { lowest: 0, highest: 1 };
  if (type === 'real') return { lowest: 0, highest: 2 ** 31 - 1 };
  if (highest - lowest < 2 ** 32) return { lowest, highest };
  const centre = initial === undefined ? 0 : toInteger(initial) || 0;
  const from = Math.max(
    lowest,
    Math.min((Math.abs(centre) < 2 ** 30 ? 0 : centre) - 2 ** 31, highest - 2 ** 32 + 1),
  );
  return { lowest: from, highest: Math.min(from + 2 ** 32 - 1, Number.MAX_SAFE_INTEGER) };
}

/** Packs the variables into 32-bit words: those of the state first, and then what lives only during a step. */
export class Layout {
  /** By variable; a transient variable that nothing reads has none. */
  readonly fields: (Field | undefined)[];
  /** For each variable that one step may assign twice, a bit that says it has been assigned. */
  readonly claims = new Map<number, Field>();
  readonly stateWords: number;
  readonly stepWords: number;
  /** Of all that is evaluated on these variables, during exploration and after it. */
  readonly warnings: Diagnostic[] = [];
  hasMetInfinity = false;
  private readonly used: number[] = [0];
  private firstOpen = 0;

  constructor(
    readonly variables: readonly Variable[],
    readonly table: NumberTable,
    transients: Iterable<number> = [],
    contested: Iterable<number> = [],
  ) {
    this.fields = variables.map((variable) =>
      variable.isTransient && !variable.isTabled ? undefined : this.place(storedRange(variable)),
    );
    this.stateWords = this.firstOpen = this.used.length;
    for (const variable of transients) this.fields[variable] = this.place(storedRange(variables[variable]));
    for (const variable of contested) this.claims.set(variable, this.place({ lowest: 0, highest: 1 }));
    this.stepWords = this.used.length;
  }

  private place({ lowest, highest }: Range): Field {
    const bits = 32 - Math.clz32(highest - lowest);
    let word = Math.max(this.firstOpen, this.used.length - 8);
    while (word < this.used.length && this.used[word] + Math.max(bits, 1) > 32) word++;
    const shift = this.used[word] ?? 0;
    this.used[word] = shift + bits;
    return { lowest, highest, word, shift, bits };
  }

  field(variable: number): Field {
    const field = this.fields[variable];
    if (!field) throw new Error(`${this.variables[variable].name} has no place in the state`);
    return field;
  }

  /** The number that stands for a value of the variable, in generated code and in `read` and `write`. */
  encode(variable: number, value: Value): number {
    const isIndex = this.variables[variable].type === 'real' && typeof value !== 'boolean';
    return isIndex ? this.table.intern(value) : toInteger(value);
  }

  decode(variable: number, stored: number): Value {
    const { type } = this.variables[variable];
    if (type === 'bool') return stored !== 0;
    return type === 'real' ? this.table.values[stored] : Interval.exactly(Rational.of(stored));
  }

  read(words: ArrayLike<number>, offset: number, variable: number): number {
    return readField(words, offset, this.field(variable));
  }

  /** Warns of the first division by zero that counts as ±∞. */
  onInfinity(division: Operation, read: (variable: number) => Value): void {
    if (this.hasMetInfinity) return;
    this.hasMetInfinity = true;
    const values = [...variablesOf(division)].map((variable): [string, string] => [
      this.variables[variable].name,
      describeValue(read(variable)),
    ]);
    const where = values.length > 0 ? ` in state ${describeState(Object.fromEntries(values))}` : '';
    const message = `${describeExpression(division, this)} divides by zero${where}; this counts as plus or minus infinity`;
    this.warnings.push({ severity: 'warning', code: 'arithmetic', message, at: division.at });
  }

  valuation(words: ArrayLike<number>, offset: number): Valuation {
    return Object.fromEntries(
      this.variables.flatMap(({ name, isTransient, locations }, variable) => {
        if (isTransient) return [];
        const stored = this.read(words, offset, variable);
        return [[name, locations?.[stored] ?? describeValue(this.decode(variable, stored))]];
      }),
    );
  }
}

export function maskOf({ bits }: Field): number {
  return 2 ** bits - 1;
}

export function readField(words: ArrayLike<number>, offset: number, field: Field): number {
  return (((words[offset + field.word] >>> field.shift) & maskOf(field)) >>> 0) + field.lowest;
}

export function writeField(words: Int32Array, offset: number, field: Field, value: number): void {
  const at = offset + field.word;
  words[at] = (words[at] & ~(maskOf(field) << field.shift)) | ((value - field.lowest) << field.shift);
}

export function describeValue(value: Value): string {
  if (typeof value === 'boolean') return `${value}`;
  if (!value.isExact) return describeNumber(value.lower);
  return value.lower.isInteger ? value.lower.toString() : describeNumber(value.lower);
}

const SHOWN_VARIABLES = 40;

/** `(s=1, done=false)`. */
export function describeState(valuation: Valuation): string {
  const parts = Object.entries(valuation).map(([name, value]) => `${name}=${value}`);
  return `(${parts.slice(0, SHOWN_VARIABLES).join(', ')}${parts.length > SHOWN_VARIABLES ? ', …' : ''})`;
}
