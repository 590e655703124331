import type { Value } from '../expression.ts';
import { Report } from '../report.ts';
import { InputError, startOf } from '../source.ts';
import type { ConstantSyntax } from '../syntax/declaration.ts';
import { readNumber } from '../syntax/term.ts';
import { before, writing } from '../text/fixes.ts';
import { abridged, DECIMAL_COMMA, listed, suggestion } from '../text/wording.ts';
import type { Item } from './item.ts';
import type { Names } from './names.ts';

const WANTED = { bool: 'true or false', int: 'a whole number', real: 'a number such as 0.7 or 1/3' } as const;

function readValue({ name, type, at }: ConstantSyntax, written: string, isPrism: boolean): Value {
  const text = written.trim().replace('−', '-');
  const base = type.base === 'clock' ? 'real' : type.base;
  if (base === 'bool' && (text === 'true' || text === 'false')) return text === 'true';
  const number = base === 'bool' ? undefined : readNumber(text, at);
  if (number && (base === 'real' || number.lower.isInteger)) return number;
  const isFraction = base === 'int' && number !== undefined;
  const advice =
    base === 'real' && /\d,\d/.test(text)
      ? `; ${DECIMAL_COMMA}`
      : isFraction && isPrism
        ? `; to allow that, declare it as const double ${name}`
        : '';
  throw InputError.of(
    'constant',
    `'${name}' must be ${WANTED[base]}, not '${abridged(text, 40)}'${advice}`,
    at,
  );
}

/** The error for a constant in PRISM text whose value has another type than it is declared with, if it has. */
export function mistypedConstant(
  { name, type, typeAt, value: term, at }: ConstantSyntax,
  item: Item,
): InputError | undefined {
  if (!term || item.kind === 'array' || item.kind === 'formula') return undefined;
  const isBoolean = item.type === 'bool' && type.base !== 'bool';
  if (!isBoolean && !(item.type === 'real' && type.base === 'int')) return undefined;
  const keyword = isBoolean ? 'bool' : 'double';
  const form = `const ${keyword} ${name}`;
  const declared = typeAt
    ? `'${name}' is declared as ${type.base === 'int' ? 'an integer' : 'a number'}`
    : `without a type '${name}' is an integer`;
  const message = `${declared}, but its value is ${isBoolean ? 'a Boolean' : 'a real number'}; write ${form}`;
  const fix = typeAt ? writing(keyword, typeAt, form) : writing(`${keyword} `, before(at), form);
  const number = item.kind === 'literal' && typeof item.value !== 'boolean' ? item.value.lower : undefined;
  if (term.kind === 'literal' && number?.isInteger && number.bits < 64) {
    const whole = number.toString();
    return InputError.of('type', `${message}, or write the value as ${whole}`, term.at, {
      fixes: [writing(whole, term.at), fix],
    });
  }
  // Rounding is not meant for a decimal that is written out, nor for a probability.
  const isPlain = isBoolean || term.kind === 'literal' || (number?.floor().sign === 0 && number.sign > 0);
  if (isPlain) return InputError.of('type', message, term.at, { fixes: [fix] });
  return InputError.of(
    'type',
    `${message}, or floor(…) around the value if a whole number is meant`,
    term.at,
  );
}

/** Reads the values given for open constants. Throws with every fault among them. */
export function readConstants(
  names: Names,
  given: Readonly<Record<string, string>>,
): Map<ConstantSyntax, Value> {
  const constants = new Map(names.ofKind('constant').map(({ syntax }) => [syntax.name, syntax]));
  const values = new Map<ConstantSyntax, Value>();
  const report = new Report();
  for (const [name, text] of Object.entries(given)) {
    const constant = constants.get(name);
    if (!constant) {
      const message = `there is no constant '${name}'${suggestion(name, constants.keys())}`;
      report.error('constant', message, startOf(names.model.at.file));
    } else if (constant.value) {
      report.error('constant', `'${name}' already has a value here; remove it to give another`, constant.at);
    } else {
      report.attempt(() => values.set(constant, readValue(constant, text, names.model.language === 'prism')));
    }
  }
  if (report.hasFailed) throw report.toError();
  return values;
}

/** One error that lists all the missing constants, in the order of their declaration. */
export function missingConstants(names: Names, missing: ReadonlySet<ConstantSyntax>): InputError {
  const constants = names
    .ofKind('constant')
    .map(({ syntax }) => syntax)
    .filter((syntax) => missing.has(syntax));
  const list = listed(constants.map(({ name }) => name));
  const message =
    constants.length === 1 ? `the constant ${list} needs a value` : `the constants ${list} need values`;
  return InputError.of('constant', message, constants[0].at);
}
