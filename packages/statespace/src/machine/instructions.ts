/**
 * WebAssembly instructions, one character a byte. Operands come before their operator, so code is put together by
 * joining strings. Values are 32-bit integers, or "wide": doubles that hold integers. Addresses count bytes.
 */
export type Code = string;

export const WORD = 4;

/** What a function or a block leaves behind. */
export type Result = 'nothing' | 'int' | 'wide';
export const TYPE: Record<Result, string> = { nothing: '\x40', int: '\x7f', wide: '\x7c' };

/** LEB128. */
export function unsigned(value: number): string {
  return value < 128
    ? String.fromCharCode(value)
    : String.fromCharCode((value & 127) | 128) + unsigned(value >>> 7);
}

function signed(value: number): string {
  return value >= -64 && value < 64
    ? String.fromCharCode(value & 127)
    : String.fromCharCode((value & 127) | 128) + signed(value >> 7);
}

export const int = (value: number): Code => `\x41${signed(value | 0)}`;
export const wide = (value: number): Code => {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setFloat64(0, value, true);
  return `\x44${String.fromCharCode(...new Uint8Array(bytes.buffer))}`;
};
export const ZERO = int(0);
export const ONE = int(1);

const unary = (opcode: string) => (a: Code) => a + opcode;
const binary = (opcode: string) => (a: Code, b: Code) => a + b + opcode;

export const not = unary('\x45');
export const equal = binary('\x46');
export const unequal = binary('\x47');
export const less = binary('\x48');
export const greater = binary('\x4a');
export const atMost = binary('\x4c');
export const atLeast = binary('\x4e');
/** `less`, for operands without a sign. */
export const below = binary('\x49');
export const add = binary('\x6a');
export const subtract = binary('\x6b');
export const multiply = binary('\x6c');
export const remainder = binary('\x6f');
export const and = binary('\x71');
export const or = binary('\x72');
export const xor = binary('\x73');
export const shiftLeft = binary('\x74');
export const shiftRight = binary('\x76');

export const widen = unary('\xb7');
export const widenUnsigned = unary('\xb8');
/** These two saturate, and never trap. */
export const narrow = unary('\xfc\x02');
export const narrowUnsigned = unary('\xfc\x03');

export const onWide = {
  equal: binary('\x61'),
  unequal: binary('\x62'),
  less: binary('\x63'),
  greater: binary('\x64'),
  atMost: binary('\x65'),
  atLeast: binary('\x66'),
  abs: unary('\x99'),
  add: binary('\xa0'),
  subtract: binary('\xa1'),
  multiply: binary('\xa2'),
  min: binary('\xa4'),
  max: binary('\xa5'),
  /** (a % b + b) % b in 64-bit integers, which is exact. `b` is evaluated three times. */
  modulo(a: Code, b: Code): Code {
    const [long, rest, plus, toWide] = ['\xfc\x06', '\x81', '\x7c', '\xb9'];
    return a + long + (b + long + rest) + (b + long + plus) + (b + long + rest) + toWide;
  },
};

/** A place that holds a value: a local variable or a word of the memory. */
export interface Cell {
  readonly value: Code;
  set(value: Code): Code;
}

export function local(index: number): Cell {
  return { value: `\x20${unsigned(index)}`, set: (value) => `${value}\x21${unsigned(index)}` };
}

export const load = (address: Code, offset = 0): Code => `${address}\x28\x02${unsigned(offset)}`;
export const store = (address: Code, offset: number, value: Code): Code =>
  `${address}${value}\x36\x02${unsigned(offset)}`;

/** A word at a fixed address, which JavaScript finds at `index` of the words. */
export interface FixedCell extends Cell {
  readonly index: number;
}

export function cellAt(address: number): FixedCell {
  return { index: address / WORD, value: load(ZERO, address), set: (value) => store(ZERO, address, value) };
}

export const increase = (cell: Cell, amount: number): Code => cell.set(add(cell.value, int(amount)));

/** So many words are copied one by one. */
const SHORT_COPY = 16;

/** The addresses are evaluated many times. */
export function copy(to: Code, from: Code, words: number, toOffset = 0, fromOffset = 0): Code {
  if (words > SHORT_COPY)
    return `${add(to, int(toOffset))}${add(from, int(fromOffset))}${int(words * WORD)}\xfc\x0a\0\0`;
  let code = '';
  for (let at = 0; at < words * WORD; at += WORD)
    code += store(to, toOffset + at, load(from, fromOffset + at));
  return code;
}

export const drop = unary('\x1a');
export const leave = (value: Code = ''): Code => `${value}\x0f`;

/** Evaluates both values, and so needs no jump. */
export const select = (condition: Code, a: Code, b: Code): Code => `${a}${b}${condition}\x1b`;

export const when = (condition: Code, ...body: Code[]): Code => `${condition}\x04\x40${body.join('')}\x0b`;

export const either = (condition: Code, a: Code, b: Code, result: Result = 'nothing'): Code =>
  `${condition}\x04${TYPE[result]}${a}\x05${b}\x0b`;

export const repeat = (body: readonly Code[], goesOn: Code): Code =>
  `\x03\x40${body.join('')}${goesOn}\x0d\0\x0b`;

export const asLongAs = (condition: Code, ...body: Code[]): Code =>
  `\x03\x40${condition}\x04\x40${body.join('')}\x0c\x01\x0b\x0b`;

/** Runs the arm at a position, or `otherwise` if there is none. */
export function cases(
  position: Code,
  arms: readonly (Code | undefined)[],
  otherwise: Code,
  result: Result = 'nothing',
): Code {
  const given = arms.filter((arm) => arm !== undefined);
  let next = 0;
  const depths = Array.from(arms, (arm) => unsigned(arm === undefined ? given.length : next++));
  const blocks = `\x02${TYPE[result]}${'\x02\x40'.repeat(given.length + 1)}`;
  const jump = `${position}\x0e${unsigned(arms.length)}${depths.join('')}${unsigned(given.length)}\x0b`;
  const bodies = given.map((arm, index) => `${arm}\x0c${unsigned(given.length - index)}\x0b`);
  return `${blocks}${jump}${bodies.join('')}${otherwise}\x0b`;
}

/** The offsets of the words of a record, and its size. */
export function record<Name extends string>(...names: Name[]): Readonly<Record<Name | 'size', number>> {
  const offsets = [...names, 'size'].map((name, index) => [name, index * WORD]);
  return Object.fromEntries(offsets) as Record<Name | 'size', number>;
}
