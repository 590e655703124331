import { Interval, Rational } from '@pincer/numeric';
import type { Expression } from '../expression.ts';
import type { Model, Variable } from '../model.ts';
import { InputError } from '../source.ts';
import { evaluate } from './evaluate.ts';

/** A variable's value. A safe integer is always a `number`, so that equal ones are identical. */
export type Cell = boolean | number | Interval;
/** A cell for each variable. A transient one that was assigned no proper value holds the fault, until it is read. */
export type State = readonly (Cell | InputError)[];
export type Read = (variable: number) => Cell;

export function cellOf(value: boolean | Interval): Cell {
  const isWhole = typeof value !== 'boolean' && value.isExact && value.lower.isInteger;
  return isWhole && value.lower.bits <= 53 ? Number(value.lower.numerator) : value;
}

export function numberOf(cell: Cell): Interval {
  return typeof cell === 'number' ? Interval.exactly(Rational.of(cell)) : (cell as Interval);
}

export function fits({ type, lowest, highest }: Variable, cell: unknown): cell is Cell {
  if (type === 'bool') return typeof cell === 'boolean';
  if (type === 'real' && cell instanceof Interval) return cell.upper.isFinite && cell.lower.isFinite;
  return Number.isSafeInteger(cell) && (cell as number) >= lowest && (cell as number) <= highest;
}

export function readerOf(state: State): Read {
  return (variable) => {
    const cell = state[variable];
    if (cell instanceof InputError) throw cell;
    return cell;
  };
}

/** It stands for a value that is spelt out. */
const OTHER = 255;
/** A call can take only so many arguments. */
const MOST_CODES = 2 ** 12;

/** A text that two states share just if they agree in these variables. It has one character for a small value. */
export function stateKey(state: State, variables: readonly number[]): string {
  const codes = new Array<number>(Math.min(variables.length, MOST_CODES));
  let others = '';
  for (let place = 0; place < variables.length; place++) {
    const cell = state[variables[place]];
    const code = typeof cell === 'number' ? cell : cell === false ? 0 : cell === true ? 1 : OTHER;
    const isShort = code >= 0 && code < OTHER && place < MOST_CODES;
    if (!isShort) others += `${String(cell)},`;
    if (place < MOST_CODES) codes[place] = isShort ? code : OTHER;
  }
  return String.fromCharCode(...codes) + others;
}

/** A decision tree: each inner node reads a variable, and each leaf has the result for the values on the way. */
type Node<T> = { variable?: number; next?: Map<Cell, Node<T>>; result?: T };
const MAX_NODES = { each: 2 ** 14, all: 2 ** 20 };

/** The plain interpreter, with a memory: what reads the same values of the variables again gives the same result. */
export class Interpreter {
  private readonly known = new Map<Expression, (read: Read) => Cell>();
  private nodes = 0;

  constructor(protected readonly model: Model) {}

  valueOf(expression: Expression, read: Read): Cell {
    const known = this.known.get(expression);
    if (known) return known(read);
    const plain = (given: Read): Cell => cellOf(evaluate(expression, (v) => numberOf(given(v)), this.model));
    this.known.set(expression, this.remembered(plain));
    return this.valueOf(expression, read);
  }

  remembered<T>(compute: (read: Read) => T): (read: Read) => T {
    const root: Node<T> = {};
    let nodes = 0;
    return (read) => {
      let found: Node<T> | undefined = root;
      while (found?.next) found = found.next.get(read(found.variable as number));
      if (found?.result !== undefined) return found.result;
      if (nodes > MAX_NODES.each || this.nodes > MAX_NODES.all) return compute(read);
      const variables = new Set<number>();
      const result = compute((variable) => variables.add(variable) && read(variable));
      let node = root;
      for (const variable of variables) {
        const next = (node.next ??= new Map<Cell, Node<T>>());
        node.variable = variable;
        node = next.get(read(variable)) ?? (nodes++, this.nodes++, {});
        next.set(read(variable), node);
      }
      return (node.result = result);
    };
  }
}
