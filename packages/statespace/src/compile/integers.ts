import type { Operator } from '@pincer/language';
import * as op from '../machine/instructions.ts';
import { either, ONE, onWide, select, wide, when, widen, ZERO, type Code } from '../machine/instructions.ts';
import { WIDE, X, Y } from '../machine/program.ts';

type Arithmetic = Partial<Record<Operator, (a: Code, b: Code) => Code>>;

const [x, y] = [X.value, Y.value];
const withBoth = (a: Code, b: Code, code: Code): Code => a + Y.set(b) + X.set('') + code;

/** For operands and results that all fit a signed word. */
export const NARROW_ARITHMETIC: Arithmetic = {
  '=': op.equal,
  '!=': op.unequal,
  '<': op.less,
  '<=': op.atMost,
  '>': op.greater,
  '>=': op.atLeast,
  not: op.not,
  and: op.and,
  or: op.or,
  add: op.add,
  subtract: op.subtract,
  multiply: op.multiply,
  negate: (a) => op.subtract(ZERO, a),
  min: (a, b) => withBoth(a, b, select(op.less(x, y), x, y)),
  max: (a, b) => withBoth(a, b, select(op.less(x, y), y, x)),
  abs: (a) => X.set(a) + select(op.less(x, ZERO), op.subtract(ZERO, x), x),
  sign: (a) => X.set(a) + op.subtract(op.greater(x, ZERO), op.less(x, ZERO)),
};

export const WIDE_ARITHMETIC: Arithmetic = {
  '=': onWide.equal,
  '!=': onWide.unequal,
  '<': onWide.less,
  '<=': onWide.atMost,
  '>': onWide.greater,
  '>=': onWide.atLeast,
  add: onWide.add,
  subtract: onWide.subtract,
  multiply: onWide.multiply,
  negate: (a) => onWide.subtract(widen(ZERO), a),
  min: onWide.min,
  max: onWide.max,
  abs: onWide.abs,
  sign: (a) => onWide.max(onWide.min(a, widen(ONE)), wide(-1)),
};

/** The remainder in [0, b). It gives up unless b is positive. */
export function narrowModulo(a: Code, b: Code, giveUp: Code): Code {
  const rest = X.set(op.remainder(x, y)) + select(op.less(x, ZERO), op.add(x, y), x);
  return withBoth(a, b, either(op.greater(y, ZERO), rest, giveUp + ZERO, 'int'));
}

/** The same for safe integers. */
export function wideModulo(a: Code, b: Code, giveUp: Code): Code {
  const check = when(onWide.atMost(WIDE.value, widen(ZERO)), giveUp, WIDE.set(widen(ONE)));
  return onWide.modulo(a + WIDE.set(b) + check, WIDE.value);
}

/** A result beyond the safe integers never rounds back into them, so what passes here is exact. */
export function checkedSafe(value: Code, giveUp: Code): Code {
  const isBeyond = onWide.greater(onWide.abs(WIDE.value), wide(Number.MAX_SAFE_INTEGER));
  return WIDE.set(value) + either(isBeyond, giveUp + widen(ZERO), WIDE.value, 'wide');
}
