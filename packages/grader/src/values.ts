import type { PrintedState, Result } from '@pincer/checker';
import { abridged } from '@pincer/language';
import { Interval, Rational, toDecimal } from '@pincer/numeric';
import type { Constants } from '@pincer/sheet';
import { inOneLine } from '@pincer/statespace';

type Bounds = Pick<Result, 'lower' | 'upper' | 'exact'>;

const SHOWN = { digits: 7, exactly: 30, paths: 3, characters: 400 };

export function intervalOf({ lower, upper, exact }: Bounds): Interval {
  const read = (text: string): Rational => Rational.parse(text) as Rational;
  return Interval.between(read(exact ?? lower), read(exact ?? upper));
}

/** Exactly if that is short, and otherwise as bounds, since a rounded value could seem to meet a threshold. */
export function describeValue(bounds: Bounds): string {
  const { lower, upper, isExact } = intervalOf(bounds);
  const forms = isExact ? [toDecimal(lower, 'nearest', SHOWN.exactly), lower.toString()] : [];
  const exact = forms.find((text) => text.length <= SHOWN.exactly && Rational.parse(text)?.equals(lower));
  return exact ?? `[${toDecimal(lower, 'down', SHOWN.digits)}, ${toDecimal(upper, 'up', SHOWN.digits)}]`;
}

export function describeValues(values: PrintedState['state'] | Constants): string {
  return Object.entries(values)
    .map(([name, value]) => `${name}=${value}`)
    .join(', ');
}

/** What a threshold is compared with, as the end of a sentence. */
export function comparedValue(value: Bounds | undefined): string {
  return value ? `: the value is ${describeValue(value)}` : '';
}

export function witnessLines({ witness }: Result): string[] {
  if (!witness?.paths.length) return [];
  const paths = witness.paths.slice(0, SHOWN.paths).map((path) => {
    const loop =
      path.loop === undefined ? '' : `, and back to ${describeValues(path.visits[path.loop].state)}`;
    const odds = path.probability ? ` (probability ${describeValue(path.probability)})` : '';
    return abridged(inOneLine(path) + loop, SHOWN.characters) + odds;
  });
  const more = witness.paths.length - paths.length;
  return [`Witness: ${witness.summary}`, ...paths, ...(more > 0 ? [`and ${more} more`] : [])];
}
