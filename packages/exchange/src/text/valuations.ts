import type { StateTable, Type } from '@pincer/language';
import type { Columns } from '../limits.ts';
import { asVariables } from '../names.ts';
import type { Scanner } from './scanner.ts';

/** Gathers the values of variables from text. A variable is a real if any of its values is no integer. */
export class Valuations {
  count = 0;
  private readonly types: (Type | undefined)[] = [];
  private readonly values: Float64Array[];
  private readonly isSet: Uint8Array;

  constructor(
    readonly names: readonly string[],
    states: number,
    columns: Columns,
    private readonly scanner: Scanner,
  ) {
    this.values = names.map(() => new Float64Array(columns.admit(states, scanner.at())));
    this.isSet = new Uint8Array(states);
  }

  set(state: number, words: readonly string[]): void {
    const { scanner, names, types } = this;
    if (words.length !== names.length) scanner.fail(`expected ${names.length} values, one for each variable`);
    if (this.isSet[state]) scanner.fail(`state ${state} has its values already`);
    this.isSet[state] = 1;
    this.count++;
    words.forEach((word, variable) => {
      const own = word === 'true' || word === 'false' ? 'bool' : /^-?\d{1,15}$/.test(word) ? 'int' : 'real';
      const type = (types[variable] ??= own);
      if ((type === 'bool') !== (own === 'bool'))
        scanner.fail(
          `${names[variable]} is ${type === 'bool' ? 'a Boolean' : 'a number'} in an earlier state`,
          word,
          'type',
        );
      if (type === 'int' && own === 'real') {
        types[variable] = 'real';
        this.values[variable] = this.values[variable].map((value) => scanner.numbers.pool.ofInteger(value));
      }
      this.values[variable][state] =
        own === 'bool'
          ? Number(word === 'true')
          : types[variable] === 'int'
            ? Number(word)
            : scanner.number(word);
    });
  }

  finish(): StateTable['variables'] {
    return asVariables(this.names).map((name, variable) => ({
      name,
      type: this.types[variable] ?? 'int',
      values: this.values[variable],
    }));
  }
}
