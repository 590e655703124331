import { ONE, TYPE, unsigned, type Code, type Result } from './instructions.ts';

/** Every function takes this many integers. Its first local variable is wide, and the others are integers. */
export const ARGUMENTS = 3;
/** The one function that is imported, number 0, takes this many doubles and gives one. */
export const HOST_ARGUMENTS = 6;

export interface FunctionBody {
  readonly result: Result;
  locals: number;
  code: Code;
}

/** The number of the type of a function with each result. */
export const SIGNATURE: Record<Result, string> = { nothing: '\0', int: '\x01', wide: '\x02' };
const HOST_SIGNATURE = '\x03';

const CODE_SECTION = 10;

const sized = (bytes: string): string => unsigned(bytes.length) + bytes;
const vector = (items: readonly string[]): string => unsigned(items.length) + items.join('');

/**
 * A module that imports `pincer.host` and `pincer.memory`, and exports `functions`: a table in which each function
 * stands at its number. The given ones are numbered from 1.
 */
export function encodeModule(functions: readonly FunctionBody[]): Uint8Array<ArrayBuffer> {
  const taken = sized(TYPE.int.repeat(ARGUMENTS));
  const types = ['', TYPE.int, TYPE.wide].map((given) => `\x60${taken}${sized(given)}`);
  const hostType = `\x60${sized(TYPE.wide.repeat(HOST_ARGUMENTS))}${sized(TYPE.wide)}`;
  const imported = (name: string, kind: string): string => sized('pincer') + sized(name) + kind;
  const size = unsigned(functions.length + 1);
  const sections: [id: number, items: string[]][] = [
    [1, [...types, hostType]],
    [2, [imported('host', `\0${HOST_SIGNATURE}`), imported('memory', '\x02\0\0')]],
    [3, functions.map(({ result }) => SIGNATURE[result])],
    [4, [`\x70\x01${size}${size}`]],
    [7, [`${sized('functions')}\x01\0`]],
    [9, [`\0${ONE}\x0b${vector(functions.map((_, index) => unsigned(index + 1)))}`]],
  ];
  const head = `\0asm\x01\0\0\0${sections.map(([id, items]) => unsigned(id) + sized(vector(items))).join('')}`;
  // The code is long, and is not joined into one more string.
  const bodies = [unsigned(functions.length)];
  for (const { locals, code } of functions) {
    const declared = vector([`\x01${TYPE.wide}`, unsigned(locals) + TYPE.int]);
    bodies.push(unsigned(declared.length + code.length + 1) + declared, code, '\x0b');
  }
  const length = bodies.reduce((sum, piece) => sum + piece.length, 0);
  const start = head + unsigned(CODE_SECTION) + unsigned(length);
  const bytes = new Uint8Array(start.length + length);
  let at = 0;
  for (const piece of [start, ...bodies]) {
    for (let index = 0; index < piece.length; index++) bytes[at++] = piece.charCodeAt(index);
  }
  return bytes;
}
