import type { Expression, Operator, Type } from '../expression.ts';
import { InputError, type Span } from '../source.ts';
import { booleanLiteral, type TermOperator } from '../syntax/term.ts';
import { choose, commonType, type Data, pairLeaves } from './arrays.ts';
import { ASSOCIATIVE, checked, fold } from './fold.ts';
import { formulaItem, type Item, type Scalar, toFormula } from './item.ts';

const WANTED = { bool: 'a Boolean', int: 'an integer', real: 'a number' } as const;
const FOUND = { bool: 'a Boolean', int: 'an integer', real: 'a real number' } as const;

/**
 * JANI's `pow` is real, but converters from PRISM write it where an integer is needed. Expressions that are
 * real for that reason alone, or for a selection in them, may serve as integers wherever their value is whole.
 */
const nominallyReal = new WeakSet<Item>();

export function mayServeAsInteger(item: Item): Item {
  nominallyReal.add(item);
  return item;
}

/** Checks that an item is one value that the type can hold. `role` names it, as in `a guard`. */
export function requireScalar(item: Item, type: Type, role: string, at: Span): Scalar {
  if (item.kind !== 'array' && (item.type === type || (type === 'real' && item.type === 'int'))) return item;
  if (type === 'int' && item.kind !== 'array' && item.kind !== 'formula' && nominallyReal.has(item)) {
    const whole = fold('floor', 'int', [item], at);
    return checked(fold('=', 'bool', [whole, item], at), whole, `${role} must be a whole number`, at);
  }
  const found = item.kind === 'array' ? 'an array' : FOUND[item.type];
  throw InputError.of(
    'type',
    `${role} must be ${WANTED[type]}, but this is ${found}${adviceOn(item, type, role)}`,
    at,
  );
}

function adviceOn(item: Item, wanted: Type, role: string): string {
  if (item.kind === 'array') return '';
  if (wanted === 'int' && item.type === 'real') return '; if it is meant to be rounded down, write floor(…)';
  if (wanted !== 'bool')
    return item.type === 'bool' && role.startsWith('an operand')
      ? '; write (b ? 1 : 0) to count a Boolean b'
      : '';
  if (role.endsWith("'=>'")) return "; write '>=' to compare";
  if (item.kind !== 'literal') return '; compare it, as in x>0';
  return role.startsWith("an operand of '")
    ? '; compare each value, as in x=1 | x=2'
    : '; write true or false';
}

/** Checks that the variables alone decide an item. */
export function requireData(item: Item, role: string, at: Span): Data {
  if (item.kind !== 'formula') return item;
  const message = `${role} must follow from the variables alone, without P, R, filters, "init" or "deadlock"`;
  throw InputError.of('type', message, at);
}

export function requireExpression(item: Item, type: Type, role: string, at: Span): Expression {
  return requireScalar(requireData(item, role, at), type, role, at) as Expression;
}

/** Builds an operation on operands of the right types, as a formula if any of them is one. */
export function operate(
  operator: Operator,
  type: Type,
  operands: readonly Scalar[],
  at: Span,
  enclosureBits?: number,
): Scalar {
  if (operands.every((operand) => operand.kind !== 'formula'))
    return fold(operator, type, operands, at, enclosureBits);
  const parts: Scalar[] = [];
  for (let start = 0, end = 1; start < operands.length; start = end++) {
    // Neighbours that the variables decide become one expression, which keeps the order of evaluation.
    const joins = ASSOCIATIVE.has(operator) && operands[start].kind !== 'formula';
    while (joins && end < operands.length && operands[end].kind !== 'formula') end += 1;
    const run = operands.slice(start, end);
    parts.push(run.length > 1 ? operate(operator, commonType(run, at), run, at) : run[0]);
  }
  return formulaItem(
    { kind: 'operation', type, operator, operands: parts.map(toFormula), enclosureBits, at },
    parts,
  );
}

const SIGNS: Partial<Record<TermOperator, string>> = {
  not: "'!'",
  and: "'&'",
  or: "'|'",
  implies: "'=>'",
  iff: "'<=>'",
  negate: "'-'",
  subtract: "'-'",
  add: "'+'",
  multiply: "'*'",
  divide: "'/'",
  realPow: "'pow'",
};

function conditional(items: readonly Item[], spans: readonly Span[], at: Span): Item {
  const isCondition = (index: number) => index % 2 === 0 && index < items.length - 1;
  const all = items.map((item, index) =>
    isCondition(index) ? requireScalar(item, 'bool', 'a condition', spans[index]) : item,
  );
  const values = all.filter((_, index) => !isCondition(index));
  const type = commonType(values, at);
  if (all.every((item) => item.kind !== 'array')) return operate('if', type, all, at);
  const data = all.map((item) => requireData(item, 'a choice between arrays', at));
  const among = (leaves: Expression[]) =>
    fold(
      'if',
      type,
      data.map((part, index) => (isCondition(index) ? (part as Expression) : leaves[index >> 1])),
      at,
    );
  return choose(values as Data[], among, at);
}

function equality(operator: '=' | '!=', [left, right]: readonly Item[], at: Span): Scalar {
  if ((left.type === 'bool') !== (right.type === 'bool')) {
    throw InputError.of(
      'type',
      'a Boolean cannot be compared with a number; write b or !b for a Boolean b, and x=y & y=z for x=y=z',
      at,
    );
  }
  if (left.kind !== 'array' && right.kind !== 'array') return operate(operator, 'bool', [left, right], at);
  const role = 'a comparison of arrays';
  const pairs = pairLeaves(requireData(left, role, at), requireData(right, role, at), at);
  if (!pairs) return booleanLiteral(operator === '!=', at);
  return fold(
    operator === '=' ? 'and' : 'or',
    'bool',
    pairs.map((pair) => fold(operator, 'bool', pair, at)),
    at,
  );
}

/** Checks the types of an operation and builds it. `spans` says where each operand was written. */
export function applyTyped(
  operator: TermOperator,
  items: readonly Item[],
  spans: readonly Span[],
  at: Span,
  enclosureBits?: number,
): Item {
  const operands = (type: Type) => {
    const role = `an operand of ${SIGNS[operator] ?? `'${operator}'`}`;
    return items.map((item, index) => requireScalar(item, type, role, spans[index]));
  };
  switch (operator) {
    case 'if':
      return conditional(items, spans, at);
    case '=':
    case '!=':
      return equality(operator, items, at);
    case 'iff':
      return operate('=', 'bool', operands('bool'), at);
    case 'implies': {
      const negatePremise = (part: Scalar, index: number) =>
        index < items.length - 1 ? operate('not', 'bool', [part], spans[index]) : part;
      return operate('or', 'bool', operands('bool').map(negatePremise), at);
    }
    case 'not':
    case 'and':
    case 'or':
      return operate(operator, 'bool', operands('bool'), at);
    case '<':
    case '<=':
    case '>':
    case '>=':
      return operate(operator, 'bool', operands('real'), at);
    case 'mod':
      return operate(operator, 'int', operands('int'), at);
    case 'floor':
    case 'ceil':
    case 'round':
    case 'truncate':
    case 'sign':
      return operate(operator, 'int', operands('real'), at);
    case 'divide':
    case 'log':
      return operate(operator, 'real', operands('real'), at, enclosureBits);
    default: {
      const numbers = operands('real');
      const result =
        operator === 'realPow'
          ? operate('pow', 'real', numbers, at, enclosureBits)
          : operate(operator, commonType(numbers, at), numbers, at, enclosureBits);
      if (result.type === 'real' && numbers.every((n) => n.type === 'int' || nominallyReal.has(n)))
        nominallyReal.add(result);
      return result;
    }
  }
}
