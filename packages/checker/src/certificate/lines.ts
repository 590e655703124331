import type { StateSpace } from '@pincer/statespace';
import type { Certificate, Result, Side } from '../result.ts';

const VERSION = 1;
const BLOCK = 4096;
/** Neighbouring variables with up to so many combinations of values are spelt together, and once for each. */
const MOST_COMBINATIONS = 1 << 14;

/** The lines of a certificate's file, without their ends. */
export function* certificateLines(
  certificate: Certificate,
  { property, constants }: Pick<Result, 'property' | 'constants'>,
): Generator<string> {
  const { space, isListed } = certificate;
  const { variables } = space.model;
  const own = variables.flatMap(({ isTransient }, variable) => (isTransient ? [] : [variable]));
  const names = own.map((variable) => variables[variable].name);
  yield JSON.stringify({
    format: 'pincer-certificate',
    version: VERSION,
    property,
    constants,
    variables: names,
  });

  const groups = groupsOf(space, own);
  const sideOf = (side: Side, state: number): string => {
    const rank = certificate.rank(side, state);
    return `,"${certificate.text(side, state)}${rank === Infinity ? '",null' : `",${rank}`}`;
  };
  for (let from = 0; from < space.states; from += BLOCK) {
    const to = Math.min(from + BLOCK, space.states);
    const texts = groups.map((group) => group.spell(from, to));
    for (let state = from; state < to; state++) {
      if (!isListed[state]) continue;
      let line = '[[';
      for (const column of texts) line += column[state - from];
      yield `${line}]${sideOf('lower', state)}${sideOf('upper', state)}]`;
    }
  }
}

function groupsOf(space: StateSpace, variables: readonly number[]): Group[] {
  const groups: Group[] = [];
  for (const variable of variables) {
    if (groups.at(-1)?.admit(variable)) continue;
    groups.push(new Group(space, groups.length > 0 ? ',' : '', variable));
  }
  return groups;
}

class Group {
  private readonly variables: number[];
  private combinations: number;
  private readonly known = new Map<number, string>();

  constructor(
    private readonly space: StateSpace,
    private readonly start: string,
    first: number,
  ) {
    this.variables = [first];
    this.combinations = this.sizeOf(first);
  }

  admit(variable: number): boolean {
    if (this.combinations * this.sizeOf(variable) > MOST_COMBINATIONS) return false;
    this.combinations *= this.sizeOf(variable);
    this.variables.push(variable);
    return true;
  }

  /** For each state of a range, its values as JSON. */
  spell(from: number, to: number): string[] {
    const { space, variables, known } = this;
    const columns = variables.map((variable) => space.column(variable, from, to));
    // One variable is its own key, whatever its range.
    const keys = columns[0].slice();
    for (let position = 1; position < variables.length; position++) {
      const [values, size] = [columns[position], this.sizeOf(variables[position])];
      const [first, lowest] = [variables[0], variables[position]].map(
        (one) => space.model.variables[one].lowest,
      );
      const shift = position === 1 ? first : 0;
      for (let row = 0; row < keys.length; row++)
        keys[row] = (keys[row] - shift) * size + (values[row] - lowest);
    }
    if (known.size > MOST_COMBINATIONS) known.clear();
    const texts: string[] = [];
    for (let row = 0; row < keys.length; row++) {
      let text = known.get(keys[row]);
      if (text === undefined) {
        text =
          this.start +
          variables.map((variable, position) => this.cell(variable, columns[position][row])).join();
        known.set(keys[row], text);
      }
      texts.push(text);
    }
    return texts;
  }

  private cell(variable: number, stored: number): string {
    const { type } = this.space.model.variables[variable];
    return type === 'real'
      ? `"${this.space.numbers[stored].toString()}"`
      : `${type === 'bool' ? stored === 1 : stored}`;
  }

  private sizeOf(variable: number): number {
    const { lowest, highest } = this.space.model.variables[variable];
    return highest - lowest + 1;
  }
}
