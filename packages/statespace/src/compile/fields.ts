import { maskOf, type Field } from '../layout.ts';
import {
  add,
  and,
  load,
  onWide,
  or,
  shiftLeft,
  shiftRight,
  store,
  wide,
  widenUnsigned,
  WORD,
} from '../machine/instructions.ts';
import type { Code } from '../machine/instructions.ts';
import { SOURCE, TARGET } from '../machine/program.ts';
import type { Range } from '../ranges.ts';

/** Whether some value of the range needs more than a signed word. */
export function isWide({ lowest, highest }: Range): boolean {
  return lowest < -(2 ** 31) || highest >= 2 ** 31;
}

/** Code for routines that reads fields of the source and writes those of the target. */
export class Fields {
  constructor(private readonly constant: (value: number) => Code) {}

  word(word: number): Code {
    return load(add(SOURCE.value, this.constant(word * WORD)));
  }

  /** They are its value less the lowest. */
  bits(field: Field): Code {
    return and(shiftRight(this.word(field.word), this.constant(field.shift)), this.constant(maskOf(field)));
  }

  value(field: Field): Code {
    const bits = this.bits(field);
    if (isWide(field)) return onWide.add(widenUnsigned(bits), wide(field.lowest));
    return field.lowest === 0 ? bits : add(bits, this.constant(field.lowest));
  }

  putBits(field: Field, bits: Code): Code {
    const kept = this.constant(~(maskOf(field) << field.shift));
    return this.change(field.word, kept, shiftLeft(bits, this.constant(field.shift)));
  }

  change(word: number, kept: Code, bits: Code): Code {
    const address = add(TARGET.value, this.constant(word * WORD));
    return store(address, 0, or(bits, and(load(address), kept)));
  }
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
