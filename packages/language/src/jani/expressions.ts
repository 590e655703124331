import { descend, type Descent } from '../descent.ts';
import { DISTRIBUTIONS } from '../evaluate/distributions.ts';
import type { Distribution } from '../model.ts';
import { InputError, type Span } from '../source.ts';
import { booleanLiteral, readNumber, type Term, type TermOperator, unsupported } from '../syntax/term.ts';
import { abridged, listed, suggestion } from '../text/wording.ts';
import type { Part } from './part.ts';

const UNARY = ['exp'];
const BINARY = ['left', 'right'];

/** Each operator of JANI with its own, and the fields of its operands. */
const OPERATORS = new Map<string, readonly [TermOperator, readonly string[]]>([
  ['ite', ['if', ['if', 'then', 'else']]],
  ['¬', ['not', UNARY]],
  ['∨', ['or', BINARY]],
  ['∧', ['and', BINARY]],
  ['⇒', ['implies', BINARY]],
  ['=', ['=', BINARY]],
  ['≠', ['!=', BINARY]],
  ['<', ['<', BINARY]],
  ['≤', ['<=', BINARY]],
  ['>', ['>', BINARY]],
  ['≥', ['>=', BINARY]],
  ['+', ['add', BINARY]],
  ['-', ['subtract', BINARY]],
  ['*', ['multiply', BINARY]],
  ['/', ['divide', BINARY]],
  ['%', ['mod', BINARY]],
  ['pow', ['realPow', BINARY]],
  ['log', ['log', BINARY]],
  ['min', ['min', BINARY]],
  ['max', ['max', BINARY]],
  ['floor', ['floor', UNARY]],
  ['ceil', ['ceil', UNARY]],
  ['abs', ['abs', UNARY]],
  ['sgn', ['sign', UNARY]],
  ['trc', ['truncate', UNARY]],
]);

const ASCII_SPELLINGS = new Map([
  ['<=', '≤'],
  ['>=', '≥'],
  ['!=', '≠'],
  ['==', '='],
  ['&', '∧'],
  ['&&', '∧'],
  ['|', '∨'],
  ['||', '∨'],
  ['!', '¬'],
  ['=>', '⇒'],
  ['−', '-'],
]);

const REFUSED: readonly (readonly [RegExp, string])[] = [
  [/^a?(sin|cos|tan|cot|sec|csc)h?$/, 'trigonometric and hyperbolic functions'],
  [/^der$/, 'derivatives'],
  [/^(da|dv|oa|ov|empty)$/, 'datatypes and options'],
];

/** Reads the operators that only properties have; undefined for any other. */
export type Extension = (part: Part, op: string) => Descent<Term> | Term | undefined;

function leaf(part: Part): Term | undefined {
  const { json } = part;
  if (json.kind === 'string') return { kind: 'name', name: json.value, at: part.at };
  if (json.kind === 'boolean') return booleanLiteral(json.value, part.at);
  if (json.kind !== 'number') return undefined;
  const { at } = part;
  const value = readNumber(json.value, at);
  return value && { kind: 'literal', type: value.lower.isInteger ? 'int' : 'real', value, at };
}

function unknownOperator(op: string, part: Part): InputError {
  const { at } = part.field('op');
  const refused = REFUSED.find(([pattern]) => pattern.test(op));
  if (refused) return unsupported(refused[1], at);
  const spelling = ASCII_SPELLINGS.get(op);
  let advice = spelling ? `; JANI writes it "${spelling}"` : suggestion(op, OPERATORS.keys(), '"');
  if (/^[âÂ?\ufffd]/.test(op)) advice = '; the file seems to have been saved in another encoding than UTF-8';
  return InputError.of('syntax', `there is no operator "${abridged(op)}" here${advice}`, at);
}

function* terms(parts: readonly Part[], extension?: Extension): Descent<Term, Term[]> {
  const all: Term[] = [];
  for (const part of parts) all.push(leaf(part) ?? (yield term(part, extension)));
  return all;
}

function* sample(part: Part): Descent<Term> {
  const { name, at } = part.allow('distribution', 'args').field('distribution').named();
  const finite = Object.keys(DISTRIBUTIONS) as Distribution[];
  const distribution = finite.find((known) => known.toLowerCase() === name.toLowerCase());
  if (!distribution) {
    throw unsupported(
      `samples from the distribution "${abridged(name)}"`,
      at,
      `the finite ones are ${listed(finite)}`,
    );
  }
  return { kind: 'sample', distribution, operands: yield* terms(part.field('args').items()), at: part.at };
}

function operation(operator: TermOperator, operands: Term[], at: Span): Term {
  const [first] = operands;
  const isRounding = operator === 'floor' || operator === 'ceil' || operator === 'truncate';
  const rounded = isRounding && first.kind === 'selection' ? [{ ...first, rounding: operator }] : operands;
  return { kind: 'operation', operator, operands: rounded, at };
}

export function* term(part: Part, extension?: Extension): Descent<Term> {
  const simple = leaf(part);
  if (simple) return simple;
  if (part.json.kind !== 'object') throw part.mismatch('an expression');
  const { at } = part;
  if (part.optional('distribution')) return yield* sample(part);
  const constant = part.optional('constant')?.oneOf(['e', 'π']);
  if (constant) return { kind: 'irrational', name: constant, at };

  const op = part.field('op').string();
  const fields = (keys: readonly string[], ...others: string[]) => {
    part.allow('op', ...keys, ...others);
    return terms(
      keys.map((key) => part.field(key)),
      extension,
    );
  };
  const known = OPERATORS.get(op);
  if (known) return operation(known[0], yield* fields(known[1]), at);
  switch (op) {
    case 'nondet': {
      const [condition] = yield* fields(['exp'], 'var');
      return { kind: 'selection', name: part.field('var').string(), condition, at };
    }
    case 'aa': {
      const [array, index] = yield* fields(['exp', 'index']);
      return { kind: 'element', array, index, at };
    }
    case 'av':
      return {
        kind: 'array',
        elements: yield* terms(part.allow('op', 'elements').field('elements').items()),
        at,
      };
    case 'ac': {
      const [length, element] = yield* fields(['length', 'exp'], 'var');
      return { kind: 'comprehension', index: part.field('var').string(), length, element, at };
    }
    case 'call': {
      const name = part.allow('op', 'function', 'args').field('function').string();
      return { kind: 'call', name, operands: yield* terms(part.field('args').items()), at };
    }
  }
  const extended = extension?.(part, op);
  if (!extended) throw unknownOperator(op, part);
  return 'kind' in extended ? extended : yield* extended;
}

export function readTerm(part: Part, extension?: Extension): Term {
  return leaf(part) ?? descend(term(part, extension), part.at, false);
}
