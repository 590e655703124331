import { Rational, toDecimal, type Interval } from '@pincer/numeric';
import { weightText } from '../../text/format.ts';
import type { Work } from '../../work/work.ts';

/** Writes a probability or rate of a model exactly, in at most so many characters where it can. */
export type Spelling = (probability: Interval, longest: number) => string;

/** A decimal, or a quotient of two whole numbers. */
const LITERAL =
  /(?<![\w.])(?:\d{1,9} ?\/ ?\d{1,9}|(?:\d{0,9}\.\d{1,30}|\d(?:\.\d{1,30})?(?=e))(?:e-\d{1,3})?)(?![\w.])/gi;
/** A generated model can be very long, and its start shows its style as well. */
const MOST_READ = 200_000;

const known = new WeakMap<Work, Spelling>();

/**
 * The checker keeps only values, so the text is searched for how its author spells each: 1/2 or 0.5. A value that
 * is not in it, such as that of `1-p`, is a decimal if the text has no fractions.
 */
function read({ model, constants }: Work): Spelling {
  const text = [model.text.slice(0, MOST_READ).replace(/\/\/.*/g, ''), ...Object.values(constants)].join(
    '\n',
  );
  const written = new Map<string, string>();
  for (const [match] of text.matchAll(LITERAL)) {
    const literal = match.replaceAll(' ', '');
    const value = /\/0+$/.test(literal) ? undefined : Rational.parse(literal)?.toString();
    if (value !== undefined && value !== '1' && !written.has(value)) written.set(value, literal);
  }
  const hasFractions = [...written.values()].some((literal) => literal.includes('/'));
  const hasDecimals = [...written.values()].some((literal) => !literal.includes('/'));
  return (probability, longest) => {
    const { isExact, lower: value } = probability;
    if (!isExact || value.bits > 4 * longest) return weightText(probability, longest);
    const [fraction, decimal] = [value.toString(), toDecimal(value, 'nearest', longest)];
    const candidates = [
      written.get(fraction),
      hasDecimals && !hasFractions && Rational.parse(decimal)?.equals(value) ? decimal : undefined,
      !hasDecimals ? fraction : undefined,
    ];
    return candidates.find((form) => form && form.length <= longest) ?? weightText(probability, longest);
  };
}

export function spellingOf(work: Work | undefined): Spelling {
  if (!work) return weightText;
  const spelling = known.get(work) ?? read(work);
  known.set(work, spelling);
  return spelling;
}
