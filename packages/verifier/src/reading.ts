import { cellOf, fits } from '@pincer/language';
import type { Model, State } from '@pincer/language';
import { ArithmeticError, Interval, Rational } from '@pincer/numeric';

/** What one side says of a state. A rank may be Infinity. */
export type Bound = { readonly x: Rational; readonly rank: number };
export type Entry = { readonly lower: Bound; readonly upper: Bound };

/** The certificate proves nothing, because of this line and, if it has been read, this state. */
export class Rejection extends Error {
  constructor(
    message: string,
    readonly line: number,
    readonly state?: string,
  ) {
    super(message);
  }
}

const MAX_NUMBERS_KEPT = 2 ** 16;

/** Gives each line after the first as a state and its entry. */
export function* readCertificate(
  lines: Iterable<string>,
  { variables }: Model,
): Generator<[State, Entry, number]> {
  let [line, order] = [0, undefined as number[] | undefined];
  const reject = (cause: string): never => {
    throw new Rejection(cause, Math.max(line, 1));
  };
  const numbers = new Map<unknown, Rational>();
  const number = (text: unknown): Rational => {
    const value = numbers.get(text) ?? (typeof text === 'string' ? Rational.parse(text) : undefined);
    if (value && numbers.size < MAX_NUMBERS_KEPT) numbers.set(text, value);
    return value ?? reject('a number must be a string, such as "0.25", "1/3" or "infinity"');
  };
  const bound = (value: unknown, rank: unknown): Bound =>
    rank === null || (Number.isSafeInteger(rank) && Number(rank) >= 0)
      ? { x: number(value), rank: Number(rank ?? Infinity) }
      : reject('a rank must be a natural number or null');
  const start = variables.map(({ initial }) => cellOf(initial ?? false));
  const own = variables.filter(({ isTransient }) => !isTransient);

  function readHead({ format, version, variables: names }: Record<string, unknown>): number[] {
    if (format !== 'pincer-certificate') reject('this is no certificate of Pincer');
    if (version !== 1) reject('this Pincer reads certificates of version 1 only');
    if (
      !Array.isArray(names) ||
      names.length !== own.length ||
      !own.every(({ name }) => names.includes(name))
    )
      return reject(`the model has other variables: ${own.map(({ name }) => name).join(', ')}`);
    return names.map((name) =>
      variables.findIndex((variable) => variable.name === name && !variable.isTransient),
    );
  }

  function readRow(row: unknown, order: number[]): [State, Entry, number] {
    const [cells, lower, lowerRank, upper, upperRank] =
      Array.isArray(row) && row.length === 5 ? (row as unknown[]) : [];
    if (!Array.isArray(cells) || cells.length !== order.length)
      return reject('expected [values of the variables, lower, rank, upper, rank]');
    const state = start.slice();
    order.forEach((variable, index) => {
      const cell: unknown =
        typeof cells[index] === 'string' ? cellOf(Interval.exactly(number(cells[index]))) : cells[index];
      state[variable] = fits(variables[variable], cell)
        ? cell
        : reject(`${variables[variable].name} cannot have this value`);
    });
    return [state, { lower: bound(lower, lowerRank), upper: bound(upper, upperRank) }, line];
  }

  for (const text of lines) {
    line++;
    if (text.trim() === '') continue;
    try {
      if (order) yield readRow(JSON.parse(text), order);
      else order = readHead(Object(JSON.parse(text)) as Record<string, unknown>);
    } catch (error) {
      if (error instanceof SyntaxError) reject('this line is not JSON');
      throw error instanceof ArithmeticError ? new Rejection(error.message, line) : error;
    }
  }
  if (!order) reject('the file is empty');
}
