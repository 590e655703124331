import type { Certificate, Result } from '../result.ts';

const VERSION = 1;
const BLOCK = 4096;

/** The lines of a certificate's file, without their ends. */
export function* certificateLines(
  certificate: Certificate,
  { property, constants }: Pick<Result, 'property' | 'constants'>,
): Generator<string> {
  const { space, isListed } = certificate;
  const variables = [...space.model.variables.entries()].filter(([, { isTransient }]) => !isTransient);
  const names = variables.map(([, { name }]) => name);
  yield JSON.stringify({
    format: 'pincer-certificate',
    version: VERSION,
    property,
    constants,
    variables: names,
  });

  const spellings = variables.map(([, { type }], position) => {
    const comma = position > 0 ? ',' : '';
    const known = new Map<number, string>();
    const spell = (stored: number): string =>
      type === 'bool'
        ? `${stored === 1}`
        : type === 'int'
          ? `${stored}`
          : `"${space.numbers[stored].toString()}"`;
    return (stored: number): string => {
      let text = known.get(stored);
      if (text === undefined) known.set(stored, (text = comma + spell(stored)));
      return text;
    };
  });
  const sideOf = (side: 'lower' | 'upper', state: number): string => {
    const rank = certificate.rank(side, state);
    return `,"${certificate.text(side, state)}",${rank === Infinity ? null : rank}`;
  };
  for (let from = 0; from < space.states; from += BLOCK) {
    const to = Math.min(from + BLOCK, space.states);
    const columns = variables.map(([variable]) => space.column(variable, from, to));
    for (let state = from; state < to; state++) {
      if (!isListed[state]) continue;
      let cells = '[[';
      for (let position = 0; position < columns.length; position++)
        cells += spellings[position](columns[position][state - from]);
      yield `${cells}]${sideOf('lower', state)}${sideOf('upper', state)}]`;
    }
  }
}
