import { Interval, Rational, roundTo, toDecimal, toFloat, type Precision } from '@pincer/numeric';
import { log10 } from '../../charts/log-scale.ts';
import type { Series } from '../../compute/check/series.ts';
import { exactText, rationalOf } from '../../text/format.ts';

/** The closest view spans this many gaps between floats. */
const CLOSEST_GAPS = 4;
/** Up to this many floats in view, the ticks are the floats themselves. */
const MOST_FLOAT_TICKS = 24;
/** A view narrower than this share of its values is labelled by offsets. */
const OFFSETS_BELOW = Rational.of(1, 10_000);
/** Less than any gap between floats. */
const NUDGE = Rational.dyadic(1n, -17_000);

/**
 * The stretch of values that the chart shows. A double cannot tell 80-bit neighbours apart, so the chart is given
 * positions from 0 to 1, which are computed from exact differences.
 */
export interface Axis {
  positionOf(value: Rational): number;
  readonly ticks: readonly { readonly at: number; readonly label: string }[];
  /** What the labels are offsets from. */
  readonly origin?: string;
  readonly ticksAreFloats: boolean;
}

function powerOfTen(exponent: number): Rational {
  return exponent < 0 ? Rational.of(1n, 10n ** BigInt(-exponent)) : Rational.of(10n ** BigInt(exponent));
}

function nextFloat(float: Rational, precision: Precision): Rational {
  return roundTo(float.add(NUDGE), precision, 'up');
}

function widthOf({ lower, upper }: Interval): Rational {
  return upper.subtract(lower);
}

/** From 0 to the greatest finite value among the series and the marks. Upper bounds only fall, and lower ones rise. */
function extentOf(series: readonly Series[], marks: readonly Rational[]): Interval {
  const values = series
    .flatMap(({ points }) => [points.find(({ upper }) => upper !== 'infinity')?.upper, points.at(-1)?.lower])
    .flatMap((text) => (text === undefined ? [] : rationalOf(text)))
    .concat(marks)
    .filter(({ isFinite }) => isFinite);
  const extent = values.reduce((hull, value) => hull.hull(Interval.exactly(value)), Interval.ZERO);
  return extent.isExact ? Interval.ZERO.hull(Interval.ONE) : extent;
}

/**
 * At `zoom` 0 the axis shows everything, and at 1 little more than the latest interval of the first series, or a
 * few floats if that is narrower. Between them the width shrinks geometrically. Two marks that are closer than
 * that, as a threshold and an exact value can be, draw the view on down to the gap between them.
 */
export function axisOf(series: readonly Series[], marks: readonly Rational[], zoom: number): Axis {
  const extent = extentOf(series, marks);
  const last = series.at(0)?.points.at(-1);
  const precision = series.at(0)?.precision ?? 'double';
  let view = extent;
  if (last && zoom > 0 && rationalOf(last.upper).isFinite) {
    let latest = Interval.between(rationalOf(last.lower), rationalOf(last.upper));
    let gap = nextFloat(latest.upper, precision).subtract(latest.upper);
    const marked = marks.length === 2 && Interval.exactly(marks[0]).hull(Interval.exactly(marks[1]));
    if (marked && !marked.isExact && widthOf(marked).compare(gap) < 0)
      [latest, gap] = [marked, widthOf(marked)];
    const closest = widthOf(latest)
      .multiply(Rational.of(2))
      .max(gap.multiply(Rational.of(CLOSEST_GAPS)));
    const decades = Math.max(0, log10(widthOf(extent).divide(closest)));
    const octaves = Math.round(((1 - zoom) * decades) / Math.log10(2));
    const width = closest.multiply(Rational.dyadic(1n, octaves)).min(widthOf(extent));
    const centred = latest.lower.add(latest.upper).subtract(width).divide(Rational.of(2));
    const lower = centred.min(extent.upper.subtract(width)).max(extent.lower);
    view = Interval.between(lower, lower.add(width));
  }
  return axisOver(view, marks, precision);
}

function axisOver(view: Interval, marks: readonly Rational[], precision: Precision): Axis {
  const width = widthOf(view);
  const positionOf = (value: Rational): number =>
    toFloat(value.subtract(view.lower).divide(width), 'nearest');
  const floats = floatsIn(view, precision);
  const isNarrow = width.compare(view.upper.multiply(OFFSETS_BELOW)) < 0;
  // The simplest number in view makes the best origin.
  const candidates = [...marks.filter((mark) => view.contains(mark)), ...roundValuesIn(view, Rational.ZERO)];
  const origin = isNarrow ? candidates.sort((a, b) => a.bits - b.bits)[0] : undefined;
  const labelOf = (value: Rational): string => {
    if (!origin) return toDecimal(value, 'nearest', 6);
    const offset = value.subtract(origin);
    const size = toDecimal(offset.abs(), 'nearest', 3);
    return offset.sign === 0 ? '0' : `${offset.sign > 0 ? '+' : '−'}${size}`;
  };
  return {
    positionOf,
    ticks: (floats ?? roundValuesIn(view, origin ?? Rational.ZERO)).map((value) => ({
      at: positionOf(value),
      label: labelOf(value),
    })),
    origin: origin && exactText(origin, 30),
    ticksAreFloats: floats !== undefined,
  };
}

function floatsIn({ lower, upper }: Interval, precision: Precision): Rational[] | undefined {
  const floats: Rational[] = [];
  for (
    let float = roundTo(lower, precision, 'up');
    float.compare(upper) <= 0;
    float = nextFloat(float, precision)
  ) {
    if (floats.push(float) > MOST_FLOAT_TICKS) return undefined;
  }
  return floats.length > 1 ? floats : undefined;
}

/** From two to six values in view, at multiples of 1, 2 or 5 times a power of ten from the origin. */
function roundValuesIn(view: Interval, origin: Rational): Rational[] {
  const fifth = widthOf(view).divide(Rational.of(5));
  const unit = powerOfTen(Math.floor(log10(fifth)));
  const steps = [1, 2, 5, 10].map((factor) => unit.multiply(Rational.of(factor)));
  const step = steps.find((candidate) => candidate.compare(fifth) >= 0) ?? steps[3];
  const values: Rational[] = [];
  for (
    let value = view.lower.subtract(origin).divide(step).ceil().multiply(step).add(origin);
    view.contains(value);
    value = value.add(step)
  ) {
    values.push(value);
  }
  return values;
}
