import { maskOf, type Field } from '../layout.ts';
import { add, and, int, load, onWide, or, shiftLeft, shiftRight, store } from '../machine/instructions.ts';
import { wide, widenUnsigned, WORD, type Code } from '../machine/instructions.ts';
import { SOURCE, TARGET } from '../machine/program.ts';
import type { Range } from '../ranges.ts';

/** Whether some value of the range needs more than a signed word. */
export function isWide({ lowest, highest }: Range): boolean {
  return lowest < -(2 ** 31) || highest >= 2 ** 31;
}

/** The bits of a field of the source, which are its value less the lowest. */
export function bitsOf(field: Field): Code {
  const word = load(SOURCE.value, field.word * WORD);
  return and(field.shift > 0 ? shiftRight(word, int(field.shift)) : word, int(maskOf(field)));
}

export function valueOf(field: Field): Code {
  if (isWide(field)) return onWide.add(widenUnsigned(bitsOf(field)), wide(field.lowest));
  return field.lowest === 0 ? bitsOf(field) : add(bitsOf(field), int(field.lowest));
}

/** Replaces the bits of a field of the target. */
export function putBits(field: Field, bits: Code): Code {
  return changeWord(field.word, int(~(maskOf(field) << field.shift)), shiftLeft(bits, int(field.shift)));
}

export function changeWord(word: number, kept: Code, bits: Code): Code {
  return store(TARGET.value, word * WORD, or(bits, and(load(TARGET.value, word * WORD), kept)));
}

/** By word, the mask of some fields and the bits that give them certain values. */
export class Pattern extends Map<number, { mask: number; bits: number }> {
  /** The value must lie within the field. */
  fix(field: Field, value: number): void {
    const { mask = 0, bits = 0 } = this.get(field.word) ?? {};
    const own = (value - field.lowest) << field.shift;
    this.set(field.word, { mask: mask | (maskOf(field) << field.shift), bits: bits | own });
  }
}
