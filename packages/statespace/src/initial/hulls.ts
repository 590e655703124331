import type { Operator, Value } from '@pincer/language';
import { toFloat } from '@pincer/numeric';
import { operationRange } from '../ranges.ts';

/** Doubles between which a number lies, with Booleans as 0 and 1. Either end may be infinite. */
export interface Hull {
  readonly lowest: number;
  readonly highest: number;
}

export const ANYTHING: Hull = { lowest: -Infinity, highest: Infinity };
export const EITHER: Hull = { lowest: 0, highest: 1 };
const MAX_EXPONENT = 64;

export function point(value: number): Hull {
  return { lowest: value, highest: value };
}

export function isPoint({ lowest, highest }: Hull): boolean {
  return lowest === highest;
}

export function hullOf(value: Value): Hull {
  if (typeof value === 'boolean') return point(Number(value));
  return { lowest: toFloat(value.lower, 'down'), highest: toFloat(value.upper, 'up') };
}

export function meet(a: Hull, b: Hull): Hull {
  return { lowest: Math.max(a.lowest, b.lowest), highest: Math.min(a.highest, b.highest) };
}

export function join(a: Hull, b: Hull): Hull {
  return { lowest: Math.min(a.lowest, b.lowest), highest: Math.max(a.highest, b.highest) };
}

/** Holds a result that was rounded to nearest once: the margin is several times what that rounding can lose. */
function around(result: number, isExact: boolean): Hull {
  if (isExact) return point(result);
  if (Number.isNaN(result)) return ANYTHING;
  const finite = Math.min(Math.max(result, -Number.MAX_VALUE), Number.MAX_VALUE);
  const margin = Math.abs(finite) * 2 ** -50 + 4 * Number.MIN_VALUE;
  return { lowest: finite - margin, highest: finite + margin };
}

const isWhole = Number.isSafeInteger;

export function negated({ lowest, highest }: Hull): Hull {
  return { lowest: -highest, highest: -lowest };
}

export function sum(a: Hull, b: Hull): Hull {
  const end = (x: number, y: number): Hull => around(x + y, isWhole(x) && isWhole(y) && isWhole(x + y));
  return { lowest: end(a.lowest, b.lowest).lowest, highest: end(a.highest, b.highest).highest };
}

function overCorners(a: Hull, b: Hull, corner: (x: number, y: number) => Hull): Hull {
  return [a.lowest, a.highest].flatMap((x) => [corner(x, b.lowest), corner(x, b.highest)]).reduce(join);
}

export function product(a: Hull, b: Hull): Hull {
  return overCorners(a, b, (x, y) =>
    x === 0 || y === 0 ? point(0) : around(x * y, isWhole(x) && isWhole(y) && isWhole(x * y)),
  );
}

export function holdsZero({ lowest, highest }: Hull): boolean {
  return lowest <= 0 && highest >= 0;
}

export function quotient(a: Hull, b: Hull): Hull {
  if (holdsZero(b)) return ANYTHING;
  return overCorners(a, b, (x, y) => around(x / y, isWhole(x) && isWhole(y) && x % y === 0));
}

function magnitude(a: Hull): Hull {
  return { lowest: Math.max(a.lowest, -a.highest, 0), highest: Math.max(a.highest, -a.lowest) };
}

function power(base: Hull, exponent: Hull): Hull {
  const raised = (value: Hull, times: number): Hull =>
    Array.from({ length: times }, () => value).reduce(product, point(1));
  const [least, most] = [Math.floor(exponent.lowest), Math.ceil(exponent.highest)];
  if (least < 0 || most > MAX_EXPONENT) return ANYTHING;
  if (least === most) return raised(least % 2 === 0 ? magnitude(base) : base, least);
  // For a base that is not negative, a power is monotone in each operand.
  return base.lowest >= 0 ? join(raised(base, least), raised(base, most)) : ANYTHING;
}

/** For a divisor that is one whole number. Within one period the remainder grows with the value. */
function remainder(a: Hull, b: Hull): Hull {
  if (isPoint(b) && isWhole(b.lowest) && b.lowest > 0 && isWhole(a.lowest) && isWhole(a.highest)) {
    const [low, high] = [a.lowest, a.highest].map(
      (end) => (end % b.lowest) + (end % b.lowest < 0 ? b.lowest : 0),
    );
    if (a.highest - a.lowest < b.lowest && low <= high) return { lowest: low, highest: high };
  }
  return { lowest: 0, highest: Math.max(b.highest, 0) };
}

/** The positions of the operands of an `if` that may give its value. */
export function possibleCases(operands: readonly Hull[]): number[] {
  const cases = [];
  for (let index = 0; index + 1 < operands.length; index += 2) {
    if (operands[index].highest === 1) cases.push(index + 1);
    if (operands[index].lowest === 1) return cases;
  }
  return [...cases, operands.length - 1];
}

/** Holds the value of an operation, wherever it has one, for all operands within their hulls. */
export function operationHull(operator: Operator, operands: readonly Hull[]): Hull {
  const [a, b] = operands;
  switch (operator) {
    // These only compare ends, which is the same for doubles as for integers.
    case '<':
    case '<=':
    case '>':
    case '>=':
    case '=':
    case '!=':
    case 'not':
    case 'and':
    case 'or':
    case 'min':
    case 'max':
      return operationRange(operator, operands) ?? ANYTHING;
    case 'if':
      return possibleCases(operands)
        .map((index) => operands[index])
        .reduce(join);
    case 'select': {
      const picked = operands.slice(1).filter((_, index) => a.lowest <= index && index <= a.highest);
      return picked.length > 0 ? picked.reduce(join) : ANYTHING;
    }
    case 'negate':
      return negated(a);
    case 'add':
      return operands.reduce(sum);
    case 'subtract':
      return sum(a, negated(b));
    case 'multiply':
      return operands.reduce(product);
    case 'divide':
      return quotient(a, b);
    case 'mod':
      return remainder(a, b);
    case 'abs':
      return magnitude(a);
    case 'sign':
    case 'floor':
    case 'ceil':
      return { lowest: Math[operator](a.lowest), highest: Math[operator](a.highest) };
    case 'round':
    case 'truncate':
      return { lowest: Math.floor(a.lowest), highest: Math.ceil(a.highest) };
    case 'pow':
      return power(a, b);
    case 'log':
      return ANYTHING;
  }
}
